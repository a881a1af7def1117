namespace ProfileScaler.Profiles.Windows;

/// <summary>
/// Adds up the processes of a counter folder as they are read, with a separate total for each
/// <see cref="ProcessKind"/>.
/// </summary>
internal sealed class FolderTotal
{
    private readonly Dictionary<ProcessKind, GroupTotal> groups = [];

    public void Add(CountedProcess process)
    {
        if (!groups.TryGetValue(process.Kind, out var group))
        {
            group = new GroupTotal(process.Kind, new ProfileSum(), []);
            groups.Add(process.Kind, group);
        }

        group.Sum.Add(process.Profile);
        group.Processes.Add(process.Progress);
    }

    /// <summary>The profile of all the processes.</summary>
    public Profile ToProfile() => Join(SumOf(hasDemandMethods: true), SumOf(hasDemandMethods: false));

    /// <summary>
    /// The baseline: the record of all that the folder holds now, which a later <see cref="Window"/> subtracts to find
    /// what has been counted since.
    /// </summary>
    public ImmutableArray<ProcessGroup> ToBaseline() => [.. groups.Values.Select(ToProcessGroup)];

    /// <summary>The sum of the processes that have demand methods, or of those that have none.</summary>
    public Profile SumOf(bool hasDemandMethods)
    {
        var chosen = groups.Values.Where(group => group.Kind.HasDemandMethods == hasDemandMethods);
        var sum = ProfileSum.Of(chosen.Select(group => group.Sum.ToProfile()));
        return hasDemandMethods ? sum : WithProcessesNumbered(sum, chosen.SelectMany(group => group.Processes));
    }

    /// <summary>
    /// Adds the processes that have demand methods to those that have none. Where there are both, the latter are taken
    /// to help serve the demands of the former, so they add their counts but no demands. Which of those demands each
    /// count served is not known, so their assemblies have no reach.
    /// </summary>
    public static Profile Join(Profile withDemandMethods, Profile withoutDemandMethods)
    {
        var noProcessHasDemandMethods = withDemandMethods.DemandSources == Profile.NoDemandSources;
        if (noProcessHasDemandMethods)
        {
            return withoutDemandMethods;
        }

        var demands = withDemandMethods.Demands;
        var supporting = withoutDemandMethods.WithoutRecordedReach().Throughout(demands) with
        {
            Demands = 0,
            DemandSources = Profile.NoDemandSources,
        };
        var total = ProfileSum.Of([withDemandMethods, supporting]);

        // A build that both sorts of process loaded has now been given the same demands twice.
        var builds = total.Assemblies.Select(build => build with { Demands = Math.Min(demands, build.Demands) });
        return total with { Assemblies = [.. builds] };
    }

    /// <summary>
    /// Gives each process that is a demand its ordinal. A process's id begins with its starting time.
    /// </summary>
    private static Profile WithProcessesNumbered(Profile sum, IEnumerable<ProcessProgress> processes)
    {
        var ids = processes.Select(process => process.Id).Order(StringComparer.Ordinal).ToList();
        var numbered = sum.KeptDemands.Select(demand =>
            demand with
            {
                Ordinal = 1 + Math.Max(0, ids.BinarySearch(demand.Process, StringComparer.Ordinal)),
            }
        );
        return sum with { KeptDemands = [.. numbered] };
    }

    private static ProcessGroup ToProcessGroup(GroupTotal group)
    {
        var total = group.Sum.ToProfile();
        var builds = total.Assemblies.Select(build => new BuildTotal(
            build.Packed.Id,
            build.Demands,
            build.Counts,
            build.Reach?.WithoutOutsideWork()
        ));
        return new ProcessGroup(group.Kind, [.. group.Processes], total.Demands, [.. builds]);
    }

    /// <summary>The processes of one kind that have been read so far, and the sum of their profiles.</summary>
    private sealed record GroupTotal(ProcessKind Kind, ProfileSum Sum, List<ProcessProgress> Processes);
}
