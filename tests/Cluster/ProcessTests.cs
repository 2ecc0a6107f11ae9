using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ExplicitCheck.Cluster;
using ExplicitCheck.Tests.Checkpoints;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Cluster;

/// <summary>Clusters of real processes, all on loopback.</summary>
public class ProcessTests
{
    private static readonly string Philosophers = Paths.Example("philosophers.iis");

    [SkippableFact]
    public void Local_workers_outlive_one_that_is_killed_and_end_with_their_command()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "finding the workers needs /proc");
        string[] arguments = ["explore", Philosophers, "-D", "N=12", "--engine", "explicit", "--json"];
        using var scratch = new Scratch();
        using var run =
            new RunningProcess(RunningProcess.Program, [.. arguments, "--workers", "2", "--checkpoint", scratch.Folder, "--checkpoint-interval", "0.01"]);
        run.WaitUntil(() => Saved.Transitions(scratch.Folder) > 100_000);
        int[] workers = ChildrenOf(run.Id);
        Process.GetProcessById(workers[0]).Kill();

        Outcome outcome = run.Finish();

        Assert.Equal(Excheck.Run(arguments).Findings(), outcome.Findings());
        Assert.Contains("a worker was lost; the search starts again from the last checkpoint", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("resuming from a checkpoint", outcome.Error, StringComparison.Ordinal);
        Assert.Equal([false, false], workers.Select(worker => Directory.Exists($"/proc/{worker}")));
    }

    [SkippableFact]
    public async Task A_cluster_on_Redis_checks_over_mutual_TLS_and_turns_strangers_away()
    {
        string server = Scratch.Tool("redis-server");
        using var scratch = new Scratch();
        using X509Certificate2 ours = NewCertificate(), theirs = NewCertificate();
        File.WriteAllText(scratch["cluster.pem"], $"{ours.ExportCertificatePem()}\n{ours.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem()}");
        int redisPort = FreePort(), workerPort = FreePort();
        using var redis =
            new RunningProcess(server, "--bind", "127.0.0.1", "--port", $"{redisPort}", "--save", "", "--dir", scratch.Folder, "--logfile", "redis.log");
        redis.WaitUntil(
            () => File.Exists(scratch["redis.log"]) && File.ReadAllText(scratch["redis.log"]).Contains("Ready to accept", StringComparison.Ordinal));
        string[] cluster = ["--cluster", $"127.0.0.1:{redisPort}", "--certificate", scratch["cluster.pem"]];
        using RunningProcess first = new(RunningProcess.Program, ["worker", "--threads", "1", "--listen", $"127.0.0.1:{workerPort}", .. cluster]),
            second = new(RunningProcess.Program, ["worker", "--threads", "2", .. cluster]);
        string[] arguments = ["check", Philosophers, "-D", "N=7", "--por", "none", "--spec", "neighbourWaits", "--spec", "noDeadlock", "--json"];
        using var run = new RunningProcess(RunningProcess.Program, [.. arguments, "--workers", "2", .. cluster]);

        Outcome outcome = run.Finish();

        Assert.Equal(Excheck.Run([.. arguments, "--engine", "explicit"]).Findings(), outcome.Findings());
        Assert.Contains("2 workers sent", outcome.Error, StringComparison.Ordinal);
        Assert.Equal((true, false, false), (await IsGreeted(workerPort, ours), await IsGreeted(workerPort, theirs), await IsGreeted(workerPort, null)));
        first.Signal("TERM");
        Assert.Equal(0, first.Finish().Code);
    }

    [SkippableFact]
    public void A_local_run_loads_nothing_of_the_cluster_or_of_checkpoints()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "listing the loaded files needs /proc");
        using var run =
            new RunningProcess(RunningProcess.Program, "check", Philosophers, "-D", "N=15", "--por", "none", "--spec", "neighbourWaits", "--threads", "1");
        string loaded = "";

        run.WaitUntil(() => (loaded = File.ReadAllText($"/proc/{run.Id}/maps")).Contains("System.Reflection.Emit.ILGeneration", StringComparison.Ordinal));

        Assert.All(["Orleans", "ExplicitCheck.Cluster", "Redis", "MessagePack"], name => Assert.DoesNotContain(name, loaded, StringComparison.Ordinal));
    }

    /// <summary>Only the options are judged here; nothing listens or connects.</summary>
    [Fact]
    public void Any_address_but_loopback_needs_a_certificate()
    {
        var open = new NodeOptions { Listen = new IPEndPoint(IPAddress.Parse("192.0.2.1"), 0) };

        Assert.True(new NodeOptions() is { Problem: null, Listen.Address: var usual } && IPAddress.IsLoopback(usual));
        Assert.Contains("needs mutual TLS", open.Problem, StringComparison.Ordinal);
        Assert.Null((open with { Certificate = "cluster.pem" }).Problem);
    }

    [Theory]
    [InlineData("--workers 0", "--workers takes a whole number")]
    [InlineData("--workers 2 --engine bdd", "--engine bdd works in one process only")]
    [InlineData("--workers 2 --listen 127.0.0.1", "need --cluster")]
    [InlineData("--checkpoint-interval 5", "needs --checkpoint")]
    public void Options_that_do_not_go_together_are_refused(string options, string cause)
    {
        Outcome outcome = Excheck.Run(["explore", Philosophers, .. options.Split(' ')]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    private static int[] ChildrenOf(int parent) =>
    [
        .. Directory.GetDirectories("/proc").Select(Path.GetFileName).Where(name => name!.All(char.IsAsciiDigit))
            .Where(name => StatusOf(name!).Contains($"\nPPid:\t{parent}\n", StringComparison.Ordinal))
            .Select(name => int.Parse(name!, CultureInfo.InvariantCulture)),
    ];

    private static string StatusOf(string process)
    {
        try
        {
            return File.ReadAllText($"/proc/{process}/status");
        }
        catch (IOException)
        {
            return "";
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static X509Certificate2 NewCertificate() =>
        new CertificateRequest("CN=excheck", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));

    /// <summary>A member of the cluster sends a greeting as soon as it has accepted a connection.</summary>
    private static async Task<bool> IsGreeted(int port, X509Certificate2? certificate)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        using var stream = new SslStream(client.GetStream());
        try
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "excheck",
                RemoteCertificateValidationCallback = (_, presented, _, _) => presented?.Subject == "CN=excheck",
                LocalCertificateSelectionCallback = (_, _, _, _, _) => certificate!,
            });
            return await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromMinutes(1)) > 0;
        }
        catch (Exception refused) when (refused is IOException or AuthenticationException)
        {
            return false;
        }
    }
}
