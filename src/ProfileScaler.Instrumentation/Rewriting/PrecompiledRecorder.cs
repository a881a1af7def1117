using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using ProfileScaler.Runtime;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// The recorder for .NET 10 with machine code for this platform, which spares a program from compiling it as it starts.
/// The installed tool is compiled ahead of time, so its own Runtime assembly is just that.
/// </summary>
/// <remarks>
/// The file's name holds the platform, and a hook looks only for that of the platform it runs on. Anywhere else it
/// loads the plain IL, so the output still runs everywhere.
/// </remarks>
internal static class PrecompiledRecorder
{
    /// <summary>
    /// The tool turns this switch on. Another program that uses these libraries may have trimmed its Runtime assembly,
    /// or compiled it together with others, and such a file cannot be loaded alone.
    /// </summary>
    private const string ShareSwitch = "ProfileScaler.ShareOwnRecorder";

    /// <summary>The file's content, or null if there is none to share.</summary>
    private static readonly Lazy<byte[]?> Image = new(ReadImage);

    /// <summary>The name that a hook on this platform looks for.</summary>
    public static string Name =>
        Path.ChangeExtension(
            RecorderFile.Net10.Name,
            RuntimeInformation.RuntimeIdentifier + Recording.RecorderExtension
        );

    /// <summary>Writes nothing if the tool was not compiled ahead of time.</summary>
    public static void WriteTo(string folder)
    {
        var mayShare = AppContext.TryGetSwitch(ShareSwitch, out var isOn) && isOn;
        if (mayShare && Image.Value is not null)
        {
            File.WriteAllBytes(Path.Combine(folder, Name), Image.Value);
        }
    }

    private static byte[]? ReadImage()
    {
        var image = File.ReadAllBytes(typeof(Recorder).Assembly.Location);
        return HasMachineCode(image) && IsEmbeddedBuild() ? image : null;
    }

    private static bool HasMachineCode(byte[] image)
    {
        using var reader = new PEReader(new MemoryStream(image));
        return reader.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
    }

    // A hook calls the recorder by a token, which is right only for the build that it was taken from.
    private static bool IsEmbeddedBuild()
    {
        using var embedded = RecorderFile.Net10.Read();
        return embedded.Mvid == typeof(Recorder).Module.ModuleVersionId;
    }
}
