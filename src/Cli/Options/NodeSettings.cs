using System.CommandLine;
using System.Net;
using System.Net.Sockets;

namespace ExplicitCheck.Cli;

/// <summary>How a process joins a cluster that spans machines.</summary>
internal sealed class NodeSettings(Command command)
{
    private readonly Setting cluster = new(command, "--cluster", "REDIS", "Join the cluster that this Redis server lists, such as localhost:6379");
    private readonly Setting listen = new(command, "--listen", "ADDRESS", "This machine's address in the cluster, with a port or not (default: loopback)");
    private readonly Setting certificate = new(command, "--certificate", "FILE", "The cluster's certificate and key, as PEM; needed beyond loopback");

    public bool HasCluster(ParseResult parsed) => Redis(parsed) is not null;

    public string? Redis(ParseResult parsed) => cluster.Last(parsed);

    public string? Certificate(ParseResult parsed) => certificate.Last(parsed);

    public IPEndPoint? Listen(ParseResult parsed) => listen.Last(parsed) is string text ? Endpoint(text) : null;

    /// <summary>Refuses the options that mean nothing without a cluster.</summary>
    public void RequireCluster(ParseResult parsed)
    {
        if (!HasCluster(parsed) && (listen.Last(parsed) ?? Certificate(parsed)) is not null)
        {
            throw new UsageException($"{listen.Name} and {certificate.Name} need {cluster.Name}");
        }
    }

    private IPEndPoint Endpoint(string text)
    {
        try
        {
            return IPEndPoint.TryParse(text, out IPEndPoint? endpoint) ? endpoint
                : text.Split(':') is [{ Length: > 0 } name, .. { Length: < 2 } port]
                    ? new IPEndPoint(
                        Dns.GetHostAddresses(name).MinBy(address => address.AddressFamily) ?? throw Refusal(text),
                        port is [string number] ? OptionValues.WholeNumber($"the port of {listen.Name}", number, 0, IPEndPoint.MaxPort) : 0)
                : throw Refusal(text);
        }
        catch (Exception unknown) when (unknown is SocketException or ArgumentException)
        {
            throw Refusal(text);
        }
    }

    private UsageException Refusal(string text) => new($"{listen.Name} takes an address or a name of this machine, with a port or not; '{text}' is neither");
}
