using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Hosting;
using StackExchange.Redis;

namespace ExplicitCheck.Cluster;

/// <summary>This process as a silo of Orleans, which keeps the membership, finds the dead and carries the messages.</summary>
internal sealed class Node : IDisposable
{
    private const string PasswordVariable = "EXCHECK_REDIS_PASSWORD";
    private const string WorkerName = "worker";

    private static readonly TimeSpan LeavingTime = TimeSpan.FromSeconds(5);

    private readonly IHost host;
    private readonly NodeOptions options;
    private readonly X509Certificate2? certificate;
    private readonly Fate fate = new();
    private bool hasJoined;

    /// <param name="shards">Makes a worker's host of shards; null for a coordinator.</param>
    /// <param name="adjust">Changes the silo further, as a test of a bad network does.</param>
    /// <exception cref="ClusterException">The options are no good.</exception>
    public Node(NodeOptions options, Func<Func<string, IShard>, ShardHost>? shards, Action<ISiloBuilder>? adjust = null)
    {
        this.options = options.Problem is string problem ? throw new ClusterException(problem) : options;
        certificate = options.Certificate is null ? null : SharedCertificate.Load(options.Certificate);
        Endpoint = Claim(options.Listen);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.UseOrleans(silo =>
        {
            Configure(silo, shards is null ? "coordinator" : $"{WorkerName} {Environment.ProcessId}");
            adjust?.Invoke(silo);
        });
        builder.Services.AddSingleton<IHostLifetime>(fate).AddSingleton<IFatalErrorHandler>(fate)
            .AddPlacementDirector<NamedWorkerPlacement, NamedWorkerDirector>();
        var watch = new CallWatch(worker => Grains.GetGrain<IReceipts>(worker));
        builder.Services.AddSingleton(watch).AddSingleton<IOutgoingGrainCallFilter>(watch).AddSingleton<IIncomingGrainCallFilter>(watch);
        if (shards is not null)
        {
            builder.Services.AddSingleton(Shards = shards(Reach));
        }

        host = builder.Build();
    }

    public IPEndPoint Endpoint { get; }

    public ShardHost? Shards { get; }

    /// <summary>Cancelled if the others declare this process dead.</summary>
    public CancellationToken Expelled => fate.Expelled.Token;

    public string Address => host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString();

    private IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    private IClusterMembershipService Membership => host.Services.GetRequiredService<IClusterMembershipService>();

    /// <summary>Ends once this process is a member.</summary>
    /// <exception cref="ClusterException">Redis or the other members cannot be reached.</exception>
    public async Task Join(CancellationToken cancellation)
    {
        try
        {
            await host.StartAsync(cancellation).WaitAsync(cancellation);
            hasJoined = true;
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            throw new ClusterException(exception is RedisException || exception.InnerException is RedisException
                ? $"the cluster's Redis server cannot be used: {exception.Message.Split(". ")[0]}"
                : $"the cluster cannot be joined; its members must reach each other, and have one --certificate or none: {exception.Message}");
        }
    }

    /// <summary>The workers that are alive, each with the number of its process.</summary>
    public (string Address, string Process)[] Workers() =>
    [
        .. Membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active && member.Name.StartsWith(WorkerName, StringComparison.Ordinal))
            .Select(member => (member.SiloAddress.ToParsableString(), member.Name[(WorkerName.Length + 1)..]))
            .Order(),
    ];

    public bool HasLeft(string address) => Membership.CurrentSnapshot.GetSiloStatus(SiloAddress.FromParsableString(address)).IsTerminating();

    /// <summary>For a member that is known to be gone, so that nobody need wait for probes to fail.</summary>
    public Task DeclareDead(string address) => Membership.TryKill(SiloAddress.FromParsableString(address));

    public IShard Reach(string worker) => Grains.GetGrain<IShard>(worker);

    /// <summary>Says goodbye only where the cluster outlives this process.</summary>
    public void Dispose()
    {
        if (hasJoined && options.Redis is not null && !Expelled.IsCancellationRequested)
        {
            Task.WaitAny([Task.Run(() => host.StopAsync(LeavingTime))], LeavingTime);
        }

        certificate?.Dispose();
    }

    /// <summary>Orleans must know its port before it listens.</summary>
    private static IPEndPoint Claim(IPEndPoint wanted)
    {
        try
        {
            using var probe = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(wanted);
            return (IPEndPoint)probe.LocalEndPoint!;
        }
        catch (SocketException refused)
        {
            throw new ClusterException($"cannot listen on {wanted}: {refused.Message}");
        }
    }

    private static ConfigurationOptions ReadRedis(string connection)
    {
        try
        {
            ConfigurationOptions redis = ConfigurationOptions.Parse(connection);
            redis.Password ??= Environment.GetEnvironmentVariable(PasswordVariable);
            return redis.EndPoints.Count > 0 ? redis : throw new ClusterException("--cluster takes the address of a Redis server, such as localhost:6379");
        }
        catch (ArgumentException malformed)
        {
            throw new ClusterException($"--cluster takes the address of a Redis server: {malformed.Message}");
        }
    }

    private void Configure(ISiloBuilder silo, string name)
    {
        if (options.Redis is null)
        {
            silo.UseDevelopmentClustering(options.Primary ?? Endpoint);
        }
        else
        {
            ConfigurationOptions redis = ReadRedis(options.Redis);
            silo.UseRedisClustering(clustering => clustering.ConfigurationOptions = redis);
        }

        if (options.Invitation is Task invitation)
        {
            // The last stage before the membership is written.
            silo.AddStartupTask((_, cancellation) => invitation.WaitAsync(cancellation), ServiceLifecycleStage.RuntimeGrainServices);
        }

        if (certificate is not null)
        {
            SharedCertificate.Require(silo, certificate);
        }

        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "excheck")
            .Configure<SiloOptions>(own => own.SiloName = name)
            .Configure<EndpointOptions>(own => (own.AdvertisedIPAddress, own.SiloPort, own.GatewayPort) = (Endpoint.Address, Endpoint.Port, 0))
            .Configure<ConnectionOptions>(connections => connections.ConnectionRetryDelay = TimeSpan.FromMilliseconds(100))
            .Configure<SiloMessagingOptions>(messaging =>
            {
                // A call may wait for a large table to grow. Death is found by probes, and a lost call by its watch.
                messaging.ResponseTimeout = TimeSpan.FromMinutes(30);
                messaging.MaxMessageBodySize = 1 << 30;
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // A newcomer that cannot reach the members gives up; it must not vote them out.
                membership.MaxJoinAttemptTime = TimeSpan.FromSeconds(40);
                membership.EvictWhenMaxJoinAttemptTimeExceeded = false;
                membership.IAmAliveTablePublishTimeout = membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
            });
    }

    /// <summary>Leaves signals, and the end of the process, to the program.</summary>
    private sealed class Fate : IHostLifetime, IFatalErrorHandler
    {
        public CancellationTokenSource Expelled { get; } = new();

        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => Expelled.Cancel();
    }
}
