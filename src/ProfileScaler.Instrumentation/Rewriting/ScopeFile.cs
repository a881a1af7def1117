using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Lists the assemblies with counts of zero, so that those which never load are in the profile.</summary>
internal static class ScopeFile
{
    public static ModuleSnapshot WithZeros(PackedMap map) => new(map.Id, map.Bytes, new long[map.Map.SegmentCount]);

    public static byte[] Content(IEnumerable<PackedMap> maps)
    {
        var modules = maps.DistinctBy(map => map.Id).Select(WithZeros);
        using var content = new MemoryStream();
        CounterFile.Write(content, new ProcessSnapshot("", ProcessState.Exited, lostCounts: false, [.. modules]));
        return content.ToArray();
    }

    public static void WriteTo(string folder, IEnumerable<PackedMap> maps) =>
        File.WriteAllBytes(Path.Combine(folder, Recording.ScopeFileName), Content(maps));
}
