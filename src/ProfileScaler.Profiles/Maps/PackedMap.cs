using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// A map as files and assemblies carry it: gzipped JSON, named by its hash and opened only when needed.
/// </summary>
internal sealed class PackedMap
{
    private const int LargestMegabytes = 512;
    private const int LargestBytes = LargestMegabytes * 1024 * 1024;
    private const int HashBytesInId = 16;

    private readonly Lazy<AssemblyMap> map;

    /// <summary>Takes a map as it was stored.</summary>
    public PackedMap(string id, byte[] bytes)
    {
        Id = id;
        Bytes = bytes;
        map = new(() => Unpack(bytes));
    }

    /// <summary>Packs a new map.</summary>
    public PackedMap(AssemblyMap unpacked)
    {
        using var buffer = new MemoryStream();
        using (var zip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            // To compress the JSON takes about as long as to make it.
            WriteBehindStream.Run(zip, json => JsonSerializer.Serialize(json, unpacked, FileJson.Map));
        }

        Bytes = buffer.ToArray();
        Id = Convert.ToHexStringLower(SHA256.HashData(Bytes), 0, HashBytesInId);
        map = new(unpacked);
    }

    public string Id { get; }

    public byte[] Bytes { get; }

    /// <exception cref="InvalidDataException">The bytes are not a map.</exception>
    public AssemblyMap Map => map.Value;

    private static AssemblyMap Unpack(byte[] bytes)
    {
        // A small file can unpack to a huge one, so its size is measured before any of it is kept in memory.
        using var trial = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        if (Unpacked.IsLargerThan(LargestBytes, trial))
        {
            throw new InvalidDataException($"its program map unpacks to more than the limit of {LargestMegabytes} MB");
        }

        try
        {
            using var zip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            var unpacked = JsonSerializer.Deserialize(zip, FileJson.Map);
            if (unpacked is null || !MapCheck.IsWhole(unpacked))
            {
                throw new InvalidDataException(
                    "it is damaged (its program map lacks a part, or points outside itself)"
                );
            }

            return unpacked;
        }
        catch (JsonException cause)
        {
            throw new InvalidDataException("it is damaged (its program map cannot be read)", cause);
        }
    }
}
