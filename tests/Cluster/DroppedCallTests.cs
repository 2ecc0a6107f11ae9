using System.Buffers;
using System.IO.Pipelines;
using ExplicitCheck.Cluster;
using Microsoft.AspNetCore.Connections;
using Orleans.Configuration;
using Orleans.Hosting;

namespace ExplicitCheck.Tests.Cluster;

/// <summary>Two real members on loopback, whose connection breaks with a call in it.</summary>
public class DroppedCallTests
{
    private static readonly byte[] Marker = "lost with the connection"u8.ToArray();

    [Fact]
    public async Task A_call_that_is_lost_with_its_connection_fails_and_the_next_arrives()
    {
        using var coordinator = new Node(new NodeOptions(), shards: null);
        await coordinator.Join(CancellationToken.None);
        using var worker = new Node(new NodeOptions { Primary = coordinator.Endpoint }, reach => new ShardHost(1, null, reach), silo =>
            silo.Configure<SiloConnectionOptions>(connections =>
            {
                connections.ConfigureSiloInboundConnection(builder => builder.Use(BreakAtMarker));
                connections.ConfigureSiloOutboundConnection(builder => builder.Use(BreakAtMarker));
            }));
        await worker.Join(CancellationToken.None);
        Assert.True(SpinWait.SpinUntil(() => coordinator.Workers().Length == 1, TimeSpan.FromMinutes(1)));
        IShard shard = coordinator.Reach(worker.Address);
        Task<ShardException> Deliver(byte[] bytes) =>
            Assert.ThrowsAsync<ShardException>(() => shard.Deliver(Guid.NewGuid(), 0, 0, new Parcel(1, bytes)).WaitAsync(TimeSpan.FromMinutes(2)));

        Assert.Equal(ShardFailure.Dropped, (await Deliver(Marker)).Failure);
        Assert.Equal("a worker no longer holds its shard", (await Deliver([])).Message);
    }

    private static ConnectionDelegate BreakAtMarker(ConnectionDelegate next) => connection =>
    {
        var heard = new Pipe();
        _ = Listen(connection, connection.Transport.Input, heard.Writer);
        connection.Transport = new Transport(heard.Reader, connection.Transport.Output);
        return next(connection);
    };

    private static async Task Listen(ConnectionContext connection, PipeReader input, PipeWriter heard)
    {
        for (ReadResult read; (read = await input.ReadAsync()) is { IsCompleted: false } && read.Buffer.ToArray().AsSpan().IndexOf(Marker) < 0;)
        {
            await heard.WriteAsync(read.Buffer.ToArray());
            input.AdvanceTo(read.Buffer.End);
        }

        connection.Abort();
        await heard.CompleteAsync();
    }

    private sealed record Transport(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
