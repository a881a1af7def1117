using System.Text;

namespace ProfileScaler.Runtime.Format;

/// <summary>
/// Reads what <see cref="EnvelopeWriter"/> wrote. Any fault is an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class EnvelopeReader
{
    private readonly byte[] bytes;
    private readonly int end;
    private int position;

    public EnvelopeReader(byte[] bytes, string magic, int newestVersion)
    {
        this.bytes = bytes;
        end = bytes.Length - sizeof(ulong);
        position = magic.Length;
        if (end <= position || Encoding.UTF8.GetString(bytes, 0, magic.Length) != magic)
        {
            throw new InvalidDataException("it is damaged, or another kind of file");
        }

        ulong stored = 0;
        for (var i = 0; i < sizeof(ulong); i++)
        {
            stored |= (ulong)bytes[end + i] << (8 * i);
        }

        if (stored != Checksum.Append(Checksum.Empty, bytes, end))
        {
            throw new InvalidDataException("it is damaged or cut short (its checksum does not match)");
        }

        Version = ReadNumber();
        if (Version > newestVersion)
        {
            throw new InvalidDataException($"it has format version {Version}, which needs a newer profilescaler");
        }
    }

    public long Version { get; }

    public bool AtEnd => position == end;

    /// <summary>Unsigned LEB128: seven bits to a byte, lowest first. The top bit says that more follow.</summary>
    public long ReadNumber()
    {
        long number = 0;
        for (var shift = 0; shift < 63 && position < end; shift += 7)
        {
            var next = bytes[position++];
            number |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }

        throw new InvalidDataException("it is damaged (a number is out of range)");
    }

    /// <summary>Reads a number of items, each of which takes at least one of the bytes left.</summary>
    public int ReadLength()
    {
        var length = ReadNumber();
        return length <= end - position
            ? (int)length
            : throw new InvalidDataException("it is damaged (a field runs past its end)");
    }

    public long[] ReadNumbers()
    {
        var numbers = new long[ReadLength()];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = ReadNumber();
        }

        return numbers;
    }

    public string ReadText() => Encoding.UTF8.GetString(ReadBytes());

    public byte[] ReadBytes()
    {
        var field = new byte[ReadLength()];
        Buffer.BlockCopy(bytes, position, field, 0, field.Length);
        position += field.Length;
        return field;
    }
}
