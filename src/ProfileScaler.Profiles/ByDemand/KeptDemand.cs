using System.Globalization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.ByDemand;

/// <summary>One demand, with the segments that it entered. Nothing of the program's data is in it.</summary>
/// <param name="Ordinal">Its place in order of entry, from 1: in its process, or among runs that are demands.</param>
/// <param name="Sets">Its segments in each build.</param>
internal sealed record KeptDemand(long Ordinal, ImmutableArray<SegmentSet> Sets)
{
    /// <summary>The id of its process, which is also the name of that one's counter file. It can be "".</summary>
    public string Process { get; init; } = "";

    /// <summary>Its W3C trace id, or "".</summary>
    public string TraceId { get; init; } = "";

    /// <summary>The file that the program was run for, as the command was given it, or "".</summary>
    public string File { get; init; } = "";

    /// <summary>The folder from which <see cref="File"/> was named, or "".</summary>
    public string Folder { get; init; } = "";

    /// <summary>
    /// Its place among its process's followed demands in order of ending. Only a counter file has it.
    /// </summary>
    public long Sequence { get; init; }

    /// <summary>What the user knows it by: its file, or else its ordinal.</summary>
    public string Name => File.Length > 0 ? File : Ordinal.ToString(CultureInfo.InvariantCulture);

    /// <summary>About how many bytes it takes in a file.</summary>
    public int Size => Sets.Sum(set => set.Size) + Process.Length + TraceId.Length + File.Length + Folder.Length;

    /// <summary>The demand that ran all of these counts.</summary>
    public static KeptDemand OfAll(IEnumerable<AssemblyCounts> builds)
    {
        var sets = new List<SegmentSet>();
        foreach (var build in builds)
        {
            var entered = Enumerable.Range(0, build.Counts.Length).Where(index => build.Counts[index] > 0).ToList();
            if (entered.Count > 0)
            {
                sets.Add(SegmentSet.Of(build.Packed.Id, entered));
            }
        }

        return new KeptDemand(Ordinal: 1, [.. sets]);
    }

    /// <summary>Where its file is now, or null if it has none or that is gone.</summary>
    public string? FindFile()
    {
        // The file may have been recorded in another checkout, so the present folder is tried too.
        string[] places = File.Length == 0 ? [] : [Path.Combine(Folder, File), File];
        return Array.Find(places, System.IO.File.Exists);
    }

    /// <summary>The ids of its segments. One can repeat, if two builds share its method.</summary>
    /// <param name="idsByMap">Each build's <see cref="AssemblyCounts.SegmentIds"/>, by its map's id.</param>
    public IEnumerable<string> SegmentIds(IReadOnlyDictionary<string, string[]> idsByMap) =>
        Sets.SelectMany(set => set.Segments().Select(segment => idsByMap[set.MapId][segment]));
}
