using System.Collections.Concurrent;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;

namespace ProfileScaler.Source.Syntax;

/// <summary>Reads the metadata of referenced assemblies, and keeps no file open.</summary>
internal static class ReferenceLoader
{
    // Every assembly of a program refers to these, and they do not change.
    private static readonly ConcurrentDictionary<string, MetadataReference?> Runtime = [];

    public static IEnumerable<MetadataReference> Load(IEnumerable<string> paths) =>
        paths
            .Select(path =>
                path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal)
                    ? Runtime.GetOrAdd(path, Read)
                    : Read(path)
            )
            .OfType<MetadataReference>();

    private static MetadataReference? Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return AssemblyMetadata
                .Create(
                    ModuleMetadata.CreateFromStream(file, PEStreamOptions.PrefetchMetadata | PEStreamOptions.LeaveOpen)
                )
                .GetReference(filePath: path);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or BadImageFormatException)
        {
            // Its symbols stay unresolved, and nothing is proved from them.
            return null;
        }
    }
}
