using System.Text.RegularExpressions;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Makes candidates from profiles. A suite that was recorded per test gives one for each test. Any other profile is a
/// scenario, and gives a single candidate whose run is its mean demand.
/// </summary>
/// <param name="indexById">The index of each segment in scope, by its id.</param>
/// <param name="model">What counts as one trial of a segment.</param>
internal sealed partial class CandidateReader(Dictionary<string, int> indexById, EvidenceModel model)
{
    /// <summary>Stands for the index of a segment that is not in scope.</summary>
    private const int OutOfScope = -1;

    /// <summary>Whether a profile holds the counts of each test apart.</summary>
    public static bool IsPerTestSuite(SegmentTable table) => table.Recording is { Tests.IsEmpty: false };

    /// <summary>The candidates of all the profiles, in order. Those that share a name get their path added.</summary>
    /// <param name="sources">The profiles, restated on the segments of the build that the advice is for.</param>
    public List<Candidate> Read(List<Alignment> sources)
    {
        var found = new List<FoundCandidate>();
        foreach (var source in sources)
        {
            var candidates = IsPerTestSuite(source.Table) ? TestsOf(source) : [ScenarioOf(source.Table)];
            found.AddRange(candidates.Select(candidate => new FoundCandidate(candidate, source.Table)));
        }

        var usesOfName = found.CountBy(entry => entry.Candidate.Name).ToDictionary();
        return found.ConvertAll(entry => usesOfName[entry.Candidate.Name] == 1 ? entry.Candidate : WithPath(entry));
    }

    private static Candidate WithPath(FoundCandidate found)
    {
        var path = found.Source.Name;
        var name = IsPerTestSuite(found.Source) ? $"{found.Candidate.Name} ({path})" : path;
        var theory = found.Candidate.Theory is null ? null : $"{found.Candidate.Theory} ({path})";
        return found.Candidate with { Name = name, Theory = theory };
    }

    private Candidate ScenarioOf(SegmentTable table)
    {
        var executions = table.Rows.Select(row => new SegmentExecutions(
            IndexOf(row.Segment.Id),
            model == EvidenceModel.Reach ? CandidateReach.OfScenario(row, table) : ExecutionsPerDemand(row, table)
        ));
        var secondsPerDemand = table.Recording?.Seconds / table.Demands;
        return NewCandidate(Path.GetFileName(table.Name), executions, demands: 1, secondsPerDemand);
    }

    private static double ExecutionsPerDemand(SegmentRow row, SegmentTable table)
    {
        if (row.Count is not null && table.Demands is not null)
        {
            return row.Count.Value / (double)table.Demands.Value;
        }

        // A table that has counts and no number of demands is taken as one demand.
        return row.Rate ?? row.Count.GetValueOrDefault();
    }

    private List<Candidate> TestsOf(Alignment source)
    {
        var tests = TestsWithExecutions(source).ToList();
        if (model == EvidenceModel.Executions)
        {
            return tests;
        }

        var rowsInScope = source.Table.Rows.Where(row => IndexOf(row.Segment.Id) != OutOfScope);
        return CandidateReach.OfTests(tests, rowsInScope.ToDictionary(row => IndexOf(row.Segment.Id)));
    }

    private IEnumerable<Candidate> TestsWithExecutions(Alignment source)
    {
        var suite = source.Table.Recording!;
        var countersByBuild = suite.Assemblies.ToDictionary(build => build.Packed.Id, CountersOf);
        Counter CounterOf(Reading reading) => countersByBuild[reading.MapId][reading.CounterIndex];

        foreach (var test in suite.Tests)
        {
            var readings = ReadingsOf(test).ToList();
            var inOwnBuild = readings.Select(each => new SegmentExecutions(CounterOf(each).Segment, each.PerRun));
            var executions = inOwnBuild.Concat(InOtherBuild(readings, source));

            // A run is one demand, unless the suite counts calls or requests and the test makes more than one.
            var demands = 1.0;
            if (suite.DemandSources.AreCounted())
            {
                demands = readings.Where(each => CounterOf(each).CountsDemands).Sum(each => each.PerRun);
            }

            var secondsPerRun = test.Duration.TotalSeconds / test.Runs;
            var theory = CaseOfTheory().Match(test.Name);
            yield return NewCandidate(test.Name, executions, Math.Max(1, demands), secondsPerRun) with
            {
                IsTest = true,
                Theory = theory.Success ? theory.Groups["method"].Value : null,
                MakesDemands = demands > 0,
                RecordedRuns = test.Runs,
            };
        }
    }

    /// <summary>What each counter of a build counts. There is one for each segment, method by method.</summary>
    private Counter[] CountersOf(AssemblyCounts build)
    {
        var counters = new List<Counter>();
        foreach (var method in build.Map.Methods)
        {
            for (var segment = 0; segment < method.Segments.Length; segment++)
            {
                var id = build.Map.SegmentId(method, segment);
                var isEntry = segment == 0;
                counters.Add(new Counter(IndexOf(id), CountsDemands: isEntry && method.IsDemand));
            }
        }

        return [.. counters];
    }

    private static IEnumerable<Reading> ReadingsOf(TestPart test)
    {
        foreach (var build in test.Counts)
        {
            foreach (var (counterIndex, count) in build.Indices.Zip(build.Counts))
            {
                yield return new Reading(build.MapId, counterIndex, PerRun: count / (double)test.Runs);
            }
        }
    }

    /// <summary>
    /// If the advice is for another build of the same source, as Release is of Debug, then a counter also stands for
    /// that build's segments at the same position.
    /// </summary>
    private IEnumerable<SegmentExecutions> InOtherBuild(List<Reading> readings, Alignment source)
    {
        if (source.Aliases.Count == 0)
        {
            yield break;
        }

        foreach (var reading in readings)
        {
            foreach (var id in source.Aliases[(reading.MapId, reading.CounterIndex)])
            {
                yield return new SegmentExecutions(IndexOf(id), reading.PerRun);
            }
        }
    }

    /// <summary>Makes a candidate of the segments that are in scope and that ran.</summary>
    private static Candidate NewCandidate(
        string name,
        IEnumerable<SegmentExecutions> executions,
        double demands,
        double? seconds
    )
    {
        // Several counters can stand for one segment.
        var ran = executions.Where(entry => entry.Segment != OutOfScope && entry.PerRun > 0);
        var totals = ran.AggregateBy(entry => entry.Segment, seed: 0.0, (total, entry) => total + entry.PerRun)
            .ToList();
        int[] segments = [.. totals.Select(total => total.Key)];
        double[] perRun = [.. totals.Select(total => total.Value)];
        return new Candidate(name, segments, perRun, demands, seconds) { Work = perRun.Sum() / demands };
    }

    // A case is named as in "Type.Method(1, 2)" or "Type.Method(Order) #2". An F# name can hold " (words)" of its own.
    [GeneratedRegex(@"^(?<method>.*?[^ (])\(.+\)( #\d+)?$", RegexOptions.Singleline)]
    private static partial Regex CaseOfTheory();

    private int IndexOf(string id) => indexById.GetValueOrDefault(id, OutOfScope);

    /// <summary>A candidate, and the profile that it came from.</summary>
    private sealed record FoundCandidate(Candidate Candidate, SegmentTable Source);

    /// <summary>A counter's segment, by its index in scope, and whether that is a demand method's entry.</summary>
    private readonly record struct Counter(int Segment, bool CountsDemands);

    /// <summary>One counter of one build, and its mean count in one run of a test.</summary>
    private readonly record struct Reading(string MapId, int CounterIndex, double PerRun);

    /// <summary>A segment, by its index in scope, and its mean executions in one run.</summary>
    private readonly record struct SegmentExecutions(int Segment, double PerRun);
}
