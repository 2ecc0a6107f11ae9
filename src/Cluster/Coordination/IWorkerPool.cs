namespace ExplicitCheck.Cluster;

/// <summary>The workers that a coordinator can use.</summary>
internal interface IWorkerPool
{
    /// <summary>The coordinator's own address.</summary>
    string Self { get; }

    /// <summary>The addresses of the workers that are alive, of which there is at least one. It may have to wait for them.</summary>
    /// <exception cref="LimitException">None will come.</exception>
    IReadOnlyList<string> Gather(Budget budget);

    IShard Reach(string worker);

    /// <summary>Waits a while for one of the workers to be declared dead, and says whether one was.</summary>
    bool AwaitLoss(IReadOnlyList<string> workers, Budget budget);
}
