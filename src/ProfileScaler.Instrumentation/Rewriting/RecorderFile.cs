using System.Security.Cryptography;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>The Runtime assembly, as the file that goes beside an instrumented program.</summary>
internal static class RecorderFile
{
    private const int HashBytesInName = 4;

    /// <summary>The file's content, which this assembly carries as a resource.</summary>
    public static byte[] Image { get; } = ReadImage();

    /// <summary>
    /// The file's name. It holds a hash of the content, so that assemblies which different releases of this tool
    /// instrumented each find their own recorder.
    /// </summary>
    public static string Name { get; } =
        $"profilescaler-{Convert.ToHexStringLower(SHA256.HashData(Image), 0, HashBytesInName)}"
        + Recording.RecorderExtension;

    public static void WriteTo(string folder) => File.WriteAllBytes(Path.Combine(folder, Name), Image);

    private static byte[] ReadImage()
    {
        using var resource = typeof(RecorderFile).Assembly.GetManifestResourceStream("ProfileScaler.Runtime.dll")!;
        var image = new byte[resource.Length];
        resource.ReadExactly(image);
        return image;
    }
}
