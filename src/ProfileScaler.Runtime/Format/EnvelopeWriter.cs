using System.Text;

namespace ProfileScaler.Runtime.Format;

/// <summary>Writes the frame that counter files and profiles share: magic, version, fields, checksum.</summary>
internal sealed class EnvelopeWriter
{
    /// <summary>The most bytes that one number takes.</summary>
    private const int LongestNumber = 10;

    private readonly Stream stream;
    private readonly byte[] buffer = new byte[4096];
    private int buffered;
    private ulong checksum = Checksum.Empty;

    public EnvelopeWriter(Stream stream, string magic, int version)
    {
        this.stream = stream;
        buffered = Encoding.UTF8.GetBytes(magic, 0, magic.Length, buffer, 0);
        WriteNumber(version);
    }

    /// <summary>Unsigned LEB128: seven bits to a byte, lowest first.</summary>
    public void WriteNumber(long number)
    {
        if (buffered > buffer.Length - LongestNumber)
        {
            Drain();
        }

        var rest = (ulong)number;
        for (; rest >= 0x80; rest >>= 7)
        {
            buffer[buffered++] = (byte)(rest | 0x80);
        }

        buffer[buffered++] = (byte)rest;
    }

    public void WriteNumbers(long[] numbers)
    {
        WriteNumber(numbers.Length);
        foreach (var number in numbers)
        {
            WriteNumber(number);
        }
    }

    public void WriteText(string text) => WriteBytes(Encoding.UTF8.GetBytes(text));

    public void WriteBytes(byte[] bytes)
    {
        WriteNumber(bytes.Length);
        Drain();
        Emit(bytes, bytes.Length);
    }

    public void Finish()
    {
        Drain();
        for (var shift = 0; shift < 64; shift += 8)
        {
            stream.WriteByte((byte)(checksum >> shift));
        }
    }

    private void Drain()
    {
        Emit(buffer, buffered);
        buffered = 0;
    }

    private void Emit(byte[] bytes, int count)
    {
        checksum = Checksum.Append(checksum, bytes, count);
        stream.Write(bytes, 0, count);
    }
}
