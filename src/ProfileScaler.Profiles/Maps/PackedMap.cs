using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles.Maps;

/// <summary>A map as files and assemblies carry it: gzipped JSON, named by its hash and opened only when needed.</summary>
internal sealed class PackedMap
{
    private const int LargestMegabytes = 512;

    private readonly Lazy<AssemblyMap> map;

    public PackedMap(string id, byte[] bytes)
    {
        (Id, Bytes) = (id, bytes);
        map = new(() => Unpack(bytes));
    }

    public PackedMap(AssemblyMap unpacked)
    {
        using var buffer = new MemoryStream();
        using (var zip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(zip, unpacked, FileJson.Map);
        }

        Bytes = buffer.ToArray();
        Id = Convert.ToHexStringLower(SHA256.HashData(Bytes), 0, 16);
        map = new(unpacked);
    }

    public string Id { get; }

    public byte[] Bytes { get; }

    /// <exception cref="InvalidDataException">The bytes are not a map.</exception>
    public AssemblyMap Map => map.Value;

    private static AssemblyMap Unpack(byte[] bytes)
    {
        using var trial = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        if (Unpacked.IsLargerThan(LargestMegabytes << 20, trial))
        {
            throw new InvalidDataException($"its program map unpacks to more than the limit of {LargestMegabytes} MB");
        }

        try
        {
            using var zip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            return JsonSerializer.Deserialize(zip, FileJson.Map) is { } read && MapCheck.IsWhole(read)
                ? read
                : throw new InvalidDataException(
                    "it is damaged (its program map lacks a part, or points outside itself)"
                );
        }
        catch (JsonException cause)
        {
            throw new InvalidDataException("it is damaged (its program map cannot be read)", cause);
        }
    }
}
