using System.Security.Cryptography;
using System.Text;

namespace Libraries.Workloads;

/// <summary>Input that several workloads share, and a short form for their bulkier output.</summary>
internal static class Sample
{
    /// <summary>A plant log, which compresses about as well as ordinary text.</summary>
    public static readonly byte[] Log = WriteLog();

    public static string Digest(byte[] bytes) =>
        $"{bytes.Length} bytes, SHA-256 {Convert.ToHexString(SHA256.HashData(bytes))}";

    public static byte[] ReadAll(Stream stream)
    {
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }

    private static byte[] WriteLog()
    {
        string[] words =
            "pump valve sensor channel opened closed failed restored pressure flow above below limit the of after during test".Split(
                ' '
            );
        var random = new Random(1);
        var log = new StringBuilder();
        for (int line = 0; line < 1500; line++)
        {
            log.Append($"{line:D5} {random.Next(4096):X3} ")
                .AppendJoin(' ', random.GetItems(words, random.Next(4, 14)))
                .Append('\n');
        }

        return Encoding.UTF8.GetBytes(log.ToString());
    }
}
