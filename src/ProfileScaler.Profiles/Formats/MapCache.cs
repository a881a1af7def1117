using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Lets the many files of one build share one map, unpacked and checked once.</summary>
internal sealed class MapCache
{
    private readonly Dictionary<string, CachedMap> mapsById = [];

    /// <summary>Pairs counts from a file with their map, which is unpacked only if its id is new.</summary>
    /// <exception cref="InvalidDataException">The map is damaged, or the counts do not fit it.</exception>
    public AssemblyCounts Counts(string mapId, byte[] map, long[] counts, long demands)
    {
        if (!mapsById.TryGetValue(mapId, out var cached))
        {
            var packed = new PackedMap(mapId, map);
            cached = new CachedMap(packed, packed.Map.SegmentCount);
            mapsById.Add(mapId, cached);
        }

        if (counts.Length != cached.SegmentCount)
        {
            throw new InvalidDataException("it is damaged (its counts do not fit its program map)");
        }

        return new AssemblyCounts(cached.Packed, counts, demands);
    }

    /// <summary>A map, with its number of segments, which would otherwise be added up again for each file.</summary>
    private sealed record CachedMap(PackedMap Packed, int SegmentCount);
}
