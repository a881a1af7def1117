using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Tests.Profiles;

public sealed class WriteBehindStreamTests
{
    [Fact]
    public void The_target_gets_the_same_writes_though_the_writer_reuses_its_buffer()
    {
        var writes = Enumerable.Range(1, 1000).Select(size => Enumerable.Repeat((byte)size, size).ToArray()).ToList();
        using var target = new WriteLog();

        WriteBehindStream.Run(target, stream =>
        {
            var buffer = new byte[writes.Count];
            foreach (var bytes in writes)
            {
                bytes.CopyTo(buffer, 0);
                stream.Write(buffer, 0, bytes.Length);
            }
        });

        Assert.Equal(writes, target.Writes);
    }

    [Fact]
    public void A_failure_of_the_target_stops_an_endless_writer_and_comes_out()
    {
        using var readOnly = new MemoryStream([], writable: false);

        static void WriteForEver(Stream stream)
        {
            while (true)
            {
                stream.Write([1]);
            }
        }

        Assert.Throws<NotSupportedException>(() => WriteBehindStream.Run(readOnly, WriteForEver));
    }

    [Fact]
    public void A_failure_of_the_writer_comes_out() =>
        Assert.Throws<FormatException>(() => WriteBehindStream.Run(Stream.Null, _ => throw new FormatException()));

    private sealed class WriteLog : MemoryStream
    {
        public List<byte[]> Writes { get; } = [];

        public override void Write(ReadOnlySpan<byte> buffer) => Writes.Add(buffer.ToArray());
    }
}
