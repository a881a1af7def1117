using System.Buffers;
using System.Collections.Concurrent;
using ProfileScaler.Input;

namespace ProfileScaler.Profiles.Maps;

/// <summary>Lets one thread make some bytes while another writes them to a slow stream.</summary>
/// <remarks>
/// The slow stream gets the very same writes, and not just the same bytes. That is why this is not a pipe: what gzip
/// gives depends on how its input is cut up, and a map's id is the hash of that.
/// </remarks>
internal sealed class WriteBehindStream : Stream
{
    private const int MostWritesWaiting = 256;

    private readonly BlockingCollection<ArraySegment<byte>> waiting = new(MostWritesWaiting);

    private WriteBehindStream() { }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Does what <c>write(target)</c> would, and returns once the target has it all.</summary>
    public static void Run(Stream target, Action<Stream> write)
    {
        using var behind = new WriteBehindStream();
        SideBySide.Run(() => behind.PassOnTo(target), () => behind.FillBy(write));
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var copy = ArrayPool<byte>.Shared.Rent(buffer.Length);
        buffer.CopyTo(copy);
        waiting.Add(new ArraySegment<byte>(copy, 0, buffer.Length));
    }

    public override void Flush() => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        waiting.Dispose();
        base.Dispose(disposing);
    }

    private void FillBy(Action<Stream> write)
    {
        try
        {
            write(this);
        }
        finally
        {
            waiting.CompleteAdding();
        }
    }

    private void PassOnTo(Stream target)
    {
        try
        {
            foreach (var bytes in waiting.GetConsumingEnumerable())
            {
                target.Write(bytes);
                ArrayPool<byte>.Shared.Return(bytes.Array!);
            }
        }
        finally
        {
            // If the target has failed, this makes the other thread fail too, where it would wait for room for ever.
            waiting.CompleteAdding();
        }
    }
}
