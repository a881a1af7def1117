using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Reach;

/// <summary>The segments that one demand entered, module by module.</summary>
internal sealed class Footprint
{
    public List<ModuleFootprint> Modules { get; } = [];

    public ModuleFootprint In(FollowedModule module)
    {
        foreach (var known in Modules)
        {
            if (known.Module == module)
            {
                return known;
            }
        }

        var added = new ModuleFootprint(module);
        Modules.Add(added);
        return added;
    }

    public List<SegmentSet> ToSets() =>
        Modules.ConvertAll(each => SegmentSet.Of(each.Module.Counters.MapId, each.Segments));
}

/// <summary>The segments that one demand entered in one module.</summary>
internal sealed class ModuleFootprint(FollowedModule module)
{
    public FollowedModule Module => module;

    /// <summary>After <see cref="Settle"/>, each segment once and in ascending order.</summary>
    public List<int> Segments { get; } = [];

    public long Executions { get; private set; }

    public void Add(int segment, long executions)
    {
        if (executions > 0)
        {
            Segments.Add(segment);
            Executions += executions;
        }
    }

    /// <summary>Sorts the segments, and drops the repeats that come from several threads.</summary>
    public void Settle()
    {
        Segments.Sort();
        var distinct = 0;
        for (var i = 0; i < Segments.Count; i++)
        {
            if (distinct == 0 || Segments[i] != Segments[distinct - 1])
            {
                Segments[distinct] = Segments[i];
                distinct++;
            }
        }

        Segments.RemoveRange(distinct, Segments.Count - distinct);
    }
}
