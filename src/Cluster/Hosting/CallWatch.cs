using System.Collections.Concurrent;
using Orleans.Concurrency;

namespace ExplicitCheck.Cluster;

/// <summary>Tells whether a worker is still at work on a call. Its key is the worker's address.</summary>
internal interface IReceipts : IGrainWithStringKey
{
    Task<bool> IsAtWorkOn(Guid call);
}

[Reentrant]
[OnNamedWorker]
internal sealed class ReceiptsGrain(CallWatch watch) : IReceipts
{
    public Task<bool> IsAtWorkOn(Guid call) => Task.FromResult(watch.IsAtWorkOn(call));
}

/// <summary>
/// Finds the calls to shards that were lost with a connection. Orleans connects again but resends nothing, and a call may rightly
/// take very long, so no time limit can tell. The caller asks the worker now and then whether it has the call in hand.
/// </summary>
/// <param name="receipts">Gives those of the worker at an address.</param>
internal sealed class CallWatch(Func<string, IReceipts> receipts) : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private const string CallKey = "call";

    /// <summary>A call or its answer may be on its way at one question, so it takes this many in a row.</summary>
    private const int MostDenials = 3;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    /// <summary>The question can be lost too. A worker that is silent for longer is taken for dead anyway.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<Guid, bool> inHand = [];

    public bool IsAtWorkOn(Guid call) => inHand.ContainsKey(call);

    public Task Invoke(IOutgoingGrainCallContext context) => IsToShard(context) ? Send(context) : context.Invoke();

    public Task Invoke(IIncomingGrainCallContext context) =>
        IsToShard(context) && RequestContext.Get(CallKey) is Guid call ? Serve(context, call) : context.Invoke();

    private static bool IsToShard(IGrainCallContext context) => context.InterfaceMethod?.DeclaringType == typeof(IShard);

    private async Task Serve(IIncomingGrainCallContext context, Guid call)
    {
        inHand[call] = true;
        try
        {
            await context.Invoke();
        }
        finally
        {
            inHand.TryRemove(call, out _);
        }
    }

    private async Task Send(IOutgoingGrainCallContext context)
    {
        var call = Guid.NewGuid();
        string worker = context.TargetId.Key.ToString()!;
        RequestContext.Set(CallKey, call);
        Task answer = context.Invoke();
        Task<bool>? receipt = null;
        for (int denials = 0; !await Ends(answer, Interval);)
        {
            if (denials == MostDenials)
            {
                throw receipt!.IsCompletedSuccessfully
                    ? new ShardException(ShardFailure.Dropped, "a connection between the workers was dropped")
                    : new ShardException(ShardFailure.Lost, "a worker does not answer");
            }

            receipt = receipts(worker).IsAtWorkOn(call);
            await Ends(Task.WhenAny(answer, receipt), Patience);
            denials = receipt.IsCompletedSuccessfully && receipt.Result ? 0 : denials + 1;
        }

        await answer;
    }

    private static async Task<bool> Ends(Task task, TimeSpan time)
    {
        await task.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }
}
