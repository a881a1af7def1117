using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Lists the source files in a portable PDB. Cecil shows only those with code, which leaves out files of constants and enums.</summary>
internal static class PdbDocuments
{
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");
    private static readonly Guid Sha1 = new("FF1816EC-AA5E-4D10-87F7-6F4963833460");

    public static List<BuildDocument> Of(string assembly, HashSet<string> except)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        using var provider = Open(image, assembly, Path.ChangeExtension(assembly, ".pdb"));
        if (provider?.GetMetadataReader() is not { } pdb)
        {
            // This stands for whatever files a PDB of another format does not tell of.
            return [new BuildDocument(new SourceDocument("", null), () => null)];
        }

        return
        [
            .. pdb
                .Documents.Where(handle => !except.Contains(pdb.GetString(pdb.GetDocument(handle).Name)))
                .Select(handle => Describe(pdb, handle)),
        ];
    }

    private static MetadataReaderProvider? Open(PEReader image, string assembly, string pdb)
    {
        try
        {
            return image.TryOpenAssociatedPortablePdb(
                assembly,
                _ => File.Exists(pdb) ? File.OpenRead(pdb) : null,
                out var provider,
                out _
            )
                ? provider
                : null;
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }

    private static BuildDocument Describe(MetadataReader pdb, DocumentHandle handle)
    {
        var document = pdb.GetDocument(handle);
        var checksum = document.Hash.IsNil
            ? null
            : SourceChecksum.Format(
                pdb.GetGuid(document.HashAlgorithm) == Sha1 ? "SHA1" : "SHA256",
                pdb.GetBlobBytes(document.Hash)
            );
        var embedded = pdb.GetCustomDebugInformation(handle)
            .Select(pdb.GetCustomDebugInformation)
            .Where(entry => pdb.GetGuid(entry.Kind) == EmbeddedSource)
            .Select(entry => pdb.GetBlobBytes(entry.Value))
            .FirstOrDefault();
        return new BuildDocument(new SourceDocument(pdb.GetString(document.Name), checksum), () =>
            embedded is null ? null : Unpack(embedded)
        );
    }

    // The content follows its inflated size, which is zero if it is not deflated.
    private static byte[]? Unpack(byte[] blob)
    {
        if (BitConverter.ToInt32(blob) == 0)
        {
            return blob[sizeof(int)..];
        }

        using var trial = new DeflateStream(new MemoryStream(blob[sizeof(int)..]), CompressionMode.Decompress);
        if (Unpacked.IsLargerThan(SourceFinder.LargestBytes, trial))
        {
            return null;
        }

        using var deflated = new DeflateStream(new MemoryStream(blob[sizeof(int)..]), CompressionMode.Decompress);
        using var content = new MemoryStream();
        deflated.CopyTo(content);
        return content.ToArray();
    }
}
