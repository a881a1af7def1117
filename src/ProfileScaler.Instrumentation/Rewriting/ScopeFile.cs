using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Lists the assemblies with counts of zero, so that those which never load are in the profile.</summary>
internal static class ScopeFile
{
    public static ModuleSnapshot WithZeros(PackedMap map) => new(map.Id, map.Bytes, new long[map.Map.SegmentCount]);

    public static byte[] Content(IEnumerable<PackedMap> maps)
    {
        using var content = new MemoryStream();
        Write(content, maps);
        return content.ToArray();
    }

    public static void WriteTo(string folder, IEnumerable<PackedMap> maps)
    {
        using var file = File.Create(Path.Combine(folder, Recording.ScopeFileName));
        Write(file, maps);
    }

    private static void Write(Stream target, IEnumerable<PackedMap> maps)
    {
        var modules = maps.DistinctBy(map => map.Id).Select(WithZeros);
        CounterFile.Write(target, new ProcessSnapshot("", ProcessState.Exited, lostCounts: false, [.. modules]));
    }
}
