using System.Collections.Concurrent;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;

namespace ProfileScaler.Source.Syntax;

/// <summary>Reads the metadata of referenced assemblies, and keeps no file open.</summary>
internal static class ReferenceLoader
{
    // Every assembly of a program refers to those of the .NET runtime, which do not change, so each is read once.
    private static readonly ConcurrentDictionary<string, MetadataReference?> RuntimeAssemblies = [];

    /// <summary>The metadata of each file that can be read.</summary>
    public static IEnumerable<MetadataReference> Load(IEnumerable<string> paths) =>
        paths.Select(ReadOrRecall).OfType<MetadataReference>();

    private static MetadataReference? ReadOrRecall(string path)
    {
        if (path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
        {
            return RuntimeAssemblies.GetOrAdd(path, Read);
        }

        return Read(path);
    }

    private static MetadataReference? Read(string path)
    {
        try
        {
            // Prefetching copies the metadata into memory, so that the file can be closed at once.
            using var file = File.OpenRead(path);
            var options = PEStreamOptions.PrefetchMetadata | PEStreamOptions.LeaveOpen;
            var module = ModuleMetadata.CreateFromStream(file, options);
            return AssemblyMetadata.Create(module).GetReference(filePath: path);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or BadImageFormatException)
        {
            // The assembly's symbols stay unresolved, and nothing is proved from them.
            return null;
        }
    }
}
