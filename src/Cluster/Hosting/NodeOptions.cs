using System.Net;

namespace ExplicitCheck.Cluster;

/// <summary>How a process takes part in a cluster. It names no type of Orleans, so that reading it loads none.</summary>
internal sealed record NodeOptions
{
    /// <summary>The connection string of the Redis server that keeps the membership; null for workers that one command starts.</summary>
    public string? Redis { get; init; }

    /// <summary>Without Redis, where the process that keeps the membership listens; null in that process itself.</summary>
    public IPEndPoint? Primary { get; init; }

    /// <summary>If given, the process starts up but joins only after this has ended.</summary>
    public Task? Invitation { get; init; }

    /// <summary>Where the others reach this process. Port 0 takes a free one.</summary>
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 0);

    /// <summary>The path of a PEM file with the cluster's certificate and its private key.</summary>
    public string? Certificate { get; init; }

    /// <summary>Why it may not be used; null if it may.</summary>
    public string? Problem =>
        Listen.Address.Equals(IPAddress.Any) || Listen.Address.Equals(IPAddress.IPv6Any)
            ? "--listen takes the one address by which the other machines reach this one"
        : !IPAddress.IsLoopback(Listen.Address) && Certificate is null ? "any address but loopback needs mutual TLS; give the cluster's --certificate"
        : null;
}

/// <summary>A cluster cannot be joined as it was described. The message says why.</summary>
internal sealed class ClusterException(string message) : Exception(message);
