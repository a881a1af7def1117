using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>
/// Lists the source files in a portable PDB. Cecil shows only those with code, which leaves out files of constants
/// and enums.
/// </summary>
internal static class PdbDocuments
{
    // The portable PDB format defines these ids.
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");
    private static readonly Guid Sha1 = new("FF1816EC-AA5E-4D10-87F7-6F4963833460");
    private static readonly Guid Md5 = new("406EA660-64CF-4C82-B6F0-42D48172A799");

    /// <summary>The files, or null if the PDB is not portable.</summary>
    /// <param name="assembly">The file of the assembly, whose PDB is in it or beside it.</param>
    public static List<BuildDocument>? Of(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        using var provider = OpenPdb(image, assembly);
        if (provider is null)
        {
            return null;
        }

        var pdb = provider.GetMetadataReader();
        return [.. pdb.Documents.Select(handle => Describe(pdb, handle))];
    }

    private static MetadataReaderProvider? OpenPdb(PEReader image, string assembly)
    {
        var pdbPath = Path.ChangeExtension(assembly, ".pdb");
        Stream? OpenBesideAssembly(string recordedPath) => File.Exists(pdbPath) ? File.OpenRead(pdbPath) : null;

        try
        {
            var found = image.TryOpenAssociatedPortablePdb(assembly, OpenBesideAssembly, out var provider, out _);
            return found ? provider : null;
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }

    private static BuildDocument Describe(MetadataReader pdb, DocumentHandle handle)
    {
        var document = pdb.GetDocument(handle);
        var source = new SourceDocument(pdb.GetString(document.Name), Checksum(pdb, document));
        var embedded = pdb.GetCustomDebugInformation(handle)
            .Select(pdb.GetCustomDebugInformation)
            .Where(entry => pdb.GetGuid(entry.Kind) == EmbeddedSource)
            .Select(entry => pdb.GetBlobBytes(entry.Value))
            .FirstOrDefault();
        return new BuildDocument(source, () => embedded is null ? null : Unpack(embedded));
    }

    private static string? Checksum(MetadataReader pdb, Document document)
    {
        if (document.Hash.IsNil)
        {
            return null;
        }

        return SourceChecksum.Format(NameOf(pdb.GetGuid(document.HashAlgorithm)), pdb.GetBlobBytes(document.Hash));
    }

    private static string NameOf(Guid hashAlgorithm)
    {
        if (hashAlgorithm == Md5)
        {
            return "MD5";
        }

        return hashAlgorithm == Sha1 ? "SHA1" : "SHA256";
    }

    /// <summary>The text of an embedded source file, or null if it is cut short or too large to be read.</summary>
    private static byte[]? Unpack(byte[] blob)
    {
        if (blob.Length < sizeof(int))
        {
            return null;
        }

        // The blob starts with the inflated size, which is zero if the content is not compressed.
        var isCompressed = BitConverter.ToInt32(blob) != 0;
        var content = blob[sizeof(int)..];
        if (!isCompressed)
        {
            return content;
        }

        // The stated size could be false, so the content is measured before any of it is kept.
        using var trial = new DeflateStream(new MemoryStream(content), CompressionMode.Decompress);
        if (Unpacked.IsLargerThan(SourceFinder.LargestBytes, trial))
        {
            return null;
        }

        using var inflating = new DeflateStream(new MemoryStream(content), CompressionMode.Decompress);
        using var inflated = new MemoryStream();
        inflating.CopyTo(inflated);
        return inflated.ToArray();
    }
}
