using System.Security.Cryptography;
using Mono.Cecil;
using ProfileScaler.Runtime;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>A build of the Runtime assembly, as a file that goes beside an instrumented program.</summary>
internal sealed class RecorderFile
{
    private const int HashBytesInName = 4;

    private RecorderFile(string resourceName)
    {
        using var resource = typeof(RecorderFile).Assembly.GetManifestResourceStream(resourceName)!;
        Image = new byte[resource.Length];
        resource.ReadExactly(Image);

        var hash = Convert.ToHexStringLower(SHA256.HashData(Image), 0, HashBytesInName);
        Name = $"profilescaler-{hash}{Recording.RecorderExtension}";

        using var module = Read();
        var methods = module.GetType(typeof(Recorder).FullName).Methods;
        EntryToken = methods.Single(method => method.Name == nameof(Recorder.Serving)).MetadataToken.ToInt32();
    }

    /// <summary>The build for netstandard2.0, which runs anywhere. Every hook is copied from it.</summary>
    public static RecorderFile Portable { get; } = new("Recorder.Portable.dll");

    /// <summary>The build for .NET 10 and later, which starts sooner.</summary>
    public static RecorderFile Net10 { get; } = new("Recorder.Net10.dll");

    /// <summary>The file's content, which this assembly carries as a resource.</summary>
    public byte[] Image { get; }

    /// <summary>
    /// The file's name. It holds a hash of the content, so that assemblies which different releases of this tool
    /// instrumented each find their own recorder.
    /// </summary>
    public string Name { get; }

    /// <summary>The metadata token of <see cref="Recorder.Serving"/> in this file.</summary>
    public int EntryToken { get; }

    /// <summary>The build that a module's hook loads. Code compiled for .NET 10 runs on nothing older.</summary>
    public static RecorderFile For(ModuleDefinition module) =>
        module.TypeSystem.CoreLibrary is AssemblyNameReference { Name: "System.Runtime", Version.Major: >= 10 }
            ? Net10
            : Portable;

    /// <summary>Writes both builds, since any assembly may be the first of its process to run.</summary>
    public static void WriteTo(string folder)
    {
        File.WriteAllBytes(Path.Combine(folder, Portable.Name), Portable.Image);
        File.WriteAllBytes(Path.Combine(folder, Net10.Name), Net10.Image);
        PrecompiledRecorder.WriteTo(folder);
    }

    public ModuleDefinition Read() => ModuleDefinition.ReadModule(new MemoryStream(Image));
}
