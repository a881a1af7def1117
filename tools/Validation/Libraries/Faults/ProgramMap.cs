using System.IO.Compression;
using System.Text.Json;
using ProfileScaler.Tools;

namespace Validation.Libraries.Faults;

/// <summary>
/// Where each segment starts in the IL. No command prints that, so it is read from a profile as
/// docs/reference/formats.md describes.
/// </summary>
internal sealed record ProgramMap(string Name, MappedMethod[] Methods)
{
    private const int MagicLength = 8;
    private const int KnownVersion = 2;

    public static ProgramMap Read(string profile, string assembly)
    {
        using var reader = new BinaryReader(File.OpenRead(profile));
        reader.ReadBytes(MagicLength);
        long version = reader.Read7BitEncodedInt64();
        if (version != KnownVersion)
        {
            throw new ToolFailedException($"The experiment reads profiles of version {KnownVersion}, not {version}.");
        }

        // This is the header.
        ReadBytes(reader);
        int assemblies = reader.Read7BitEncodedInt();
        return Enumerable.Range(0, assemblies).Select(_ => ReadAssembly(reader)).First(map => map.Name == assembly);
    }

    public string IdOf(MappedMethod method, int segment) => $"{Name}:{method.Key}:{segment}";

    private static ProgramMap ReadAssembly(BinaryReader reader)
    {
        // The demands and the map's id come before the map.
        SkipNumbers(reader, 1);
        ReadBytes(reader);
        using var json = new GZipStream(new MemoryStream(ReadBytes(reader)), CompressionMode.Decompress);

        // After it come the counts, the three totals of the reach, and each segment's reach.
        SkipNumbers(reader, reader.Read7BitEncodedInt());
        SkipNumbers(reader, 3);
        SkipNumbers(reader, reader.Read7BitEncodedInt());
        return JsonSerializer.Deserialize<ProgramMap>(json, JsonSerializerOptions.Web)!;
    }

    private static byte[] ReadBytes(BinaryReader reader) => reader.ReadBytes(reader.Read7BitEncodedInt());

    private static void SkipNumbers(BinaryReader reader, int count)
    {
        for (int skipped = 0; skipped < count; skipped++)
        {
            reader.Read7BitEncodedInt64();
        }
    }
}

internal sealed record MappedMethod(string Key, string Signature, MappedSegment[] Segments);

internal sealed record MappedSegment(int Offset);
