using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Scaling.Carrying.Methods;

namespace ProfileScaler.Scaling.Carrying;

/// <summary>
/// Writes the use of the upcoming methods as a profile of their build, which every analysis then takes as the field's.
/// </summary>
internal sealed class CarriedProfile
{
    private readonly SegmentTable fieldTable;
    private readonly SegmentTable test;
    private readonly BuildPair builds;
    private readonly List<UpcomingMethod> allMethods;
    private readonly List<CarriedAssembly> assemblies = [];

    public CarriedProfile(SegmentTable field, SegmentTable test, BuildPair builds, UpcomingUse use)
    {
        fieldTable = field;
        this.test = test;
        this.builds = builds;
        allMethods = use.Methods;

        var byAssembly = allMethods.ToLookup(method => method.Routine.Assembly.Name);
        foreach (var build in builds.Tested.Recording.Assemblies)
        {
            // An assembly that the field lacks, and that nothing leads to, may just not have been instrumented there.
            var own = byAssembly[build.Map.Name].ToList();
            if (own.Exists(method => method.WasInField || method.AllCalls.Runs))
            {
                var segments = own.SelectMany(method =>
                    method.Routine.Counts.Select((_, index) => use.Of(method, index))
                );
                assemblies.Add(new CarriedAssembly(build, own, [.. segments]));
            }
        }
    }

    private Profile Field => builds.Field.Recording;

    private IEnumerable<UpcomingMethod> Methods => assemblies.SelectMany(assembly => assembly.Methods);

    public SegmentTable ToTable()
    {
        var recording = Field with
        {
            Assemblies = [.. assemblies.Select(CountsOf)],
            KeptDemands = [.. Field.KeptDemands.Select(WithUpcomingSegments)],
            Tests = [],
            Baseline = [],
        };
        var table = SegmentTable.Of(recording, fieldTable.Name);
        var rows = RowsOf(table);
        return table with
        {
            Rows = rows,
            Demands = fieldTable.Demands,
            Notes = fieldTable.Notes,
            ReachBasis = fieldTable.ReachBasis,
            NarrowedBy = test.NarrowedBy,
            CarriedOver = new CarriedOver(fieldTable, Match(), AssumedShare(rows), [.. Warnings()]),
        };
    }

    /// <summary>Use that is assumed can be a fraction of an execution, and is then rounded up.</summary>
    private static long WholeCount(double rate, long demands)
    {
        var count = rate * demands;
        var nearest = Math.Round(count);
        return long.CreateSaturating(Use.Excess(count, nearest) > 0 ? Math.Ceiling(count) : nearest);
    }

    private static double AssumedShare(ImmutableArray<SegmentRow> rows)
    {
        var assumed = rows.Where(row => row.Segment.UseIsAssumed).Sum(row => row.Segment.Length);
        return assumed == 0 ? 0 : assumed / rows.Where(row => row.Ran).Sum(row => row.Segment.Length);
    }

    private static double LengthOf(IEnumerable<UpcomingMethod> methods) =>
        methods.SelectMany(method => method.Routine.Map.Segments).Sum(segment => segment.Length);

    private static bool IsUnknown(UpcomingMethod method) => method.Versions.Count == 0 && !method.AddedCalls.Runs;

    private AssemblyCounts CountsOf(CarriedAssembly assembly)
    {
        var inField = Field.Assemblies.Where(build => build.Map.Name == assembly.Build.Map.Name).ToList();
        var covered =
            inField.Count == 0
                ? Field.Demands
                : Math.Min(Field.Demands, ReachCounts.SumOf(inField.Select(build => build.Demands)));
        var counts = assembly.Segments.Select(segment => WholeCount(segment.Use.Rate, Math.Max(1, covered)));
        return new AssemblyCounts(assembly.Build.Packed, [.. counts], covered);
    }

    private KeptDemand WithUpcomingSegments(KeptDemand demand, int position)
    {
        var sets = new List<SegmentSet>();
        foreach (var assembly in assemblies)
        {
            var entered = assembly.Used.FindAll(index => assembly.Segments[index].Use.Demands.Contains(position));
            if (entered.Count > 0)
            {
                sets.Add(SegmentSet.Of(assembly.Build.Packed.Id, entered));
            }
        }

        return demand with
        {
            Sets = [.. sets],
        };
    }

    private ImmutableArray<SegmentRow> RowsOf(SegmentTable table)
    {
        // The test profile's rows say which code the user has left out of the scope.
        var described = test.Rows.ToDictionary(row => row.Segment.Id, row => row.Segment);
        var carried = assemblies.SelectMany(assembly => assembly.Segments);
        var hasReach = fieldTable.HasReach;

        var rows = ImmutableArray.CreateBuilder<SegmentRow>();
        foreach (var (row, (use, origin)) in table.Rows.Zip(carried))
        {
            var segment = described[row.Segment.Id];
            var isAssumed = origin != UseOrigin.Measured && use.Runs && segment.Length > 0;
            rows.Add(
                new SegmentRow(segment with { UseIsAssumed = isAssumed }, row.Count, use.Rate)
                {
                    Origin = origin,
                    Reach = hasReach ? Math.Min(row.Count!.Value, WholeCount(use.Share, Field.Demands)) : null,
                    ReachShare = use.Share,

                    // New code that nothing is seen to use is no part of L, where it would lower the bound.
                    Presence = origin == UseOrigin.Bounded && !use.Runs ? 0 : 1,
                }
            );
        }

        return rows.DrainToImmutable();
    }

    private BuildMatch Match()
    {
        var total = LengthOf(Methods);
        if (total == 0)
        {
            return BuildMatch.Same;
        }

        var unchanged = Methods.Where(method => method.IsUnchanged).ToList();
        var bySource = unchanged.Where(method =>
            method.Versions.Exists(version => version.Counterpart.Diff is not null)
        );
        var changed = Methods.Where(method => method is { WasInField: true, IsUnchanged: false });
        var added = Methods.Where(method => !method.WasInField);
        return new BuildMatch(
            LengthOf(unchanged) / total,
            LengthOf(bySource) / total,
            LengthOf(changed) / total,
            LengthOf(added) / total
        );
    }

    private IEnumerable<string> Warnings()
    {
        var unknown = Methods.Where(method => IsUnknown(method) && LengthOf([method]) > 0).ToList();
        if (unknown.Count > 0)
        {
            yield return $"Nothing that {fieldTable.Name} ran leads to this new code, which the result does not cover: "
                + $"{Wording.List(unknown.Select(method => method.Routine.Map.Name))}.";
        }

        var carriedFrom = allMethods
            .SelectMany(method => method.Versions)
            .Select(version => version.Counterpart.Earlier);
        var testedNames = allMethods.Select(method => method.Routine.Map.Name).ToHashSet();
        var lost = builds
            .Field.Routines.Except(carriedFrom)
            .Where(routine => !testedNames.Contains(routine.Map.Name))
            .Where(routine => routine.HasRun && routine.Map.Segments.Any(segment => segment.Length > 0))
            .ToList();
        if (lost.Count > 0)
        {
            var tested = builds.Tested.Maps.Select(map => map.Name).ToHashSet();
            var names = lost.Select(each =>
                tested.Contains(each.Assembly.Name) ? each.Map.Name : $"the assembly {each.Assembly.Name}"
            );
            yield return $"{fieldTable.Name} ran code that {test.Name} lacks, which the result does not cover: "
                + $"{Wording.List(names)}. Unless that code is deleted, instrument it for the tests too.";
        }
    }

    /// <param name="Build">The tested build of the assembly.</param>
    /// <param name="Methods">Its methods, in the order of its map.</param>
    /// <param name="Segments">The use of its segments, in the same order.</param>
    private sealed record CarriedAssembly(AssemblyCounts Build, List<UpcomingMethod> Methods, Carried[] Segments)
    {
        /// <summary>The positions of the segments that have any use.</summary>
        public List<int> Used { get; } =
        [.. Enumerable.Range(0, Segments.Length).Where(index => Segments[index].Use.Runs)];
    }
}
