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
    private readonly RunTotals run = new(indexById.Count);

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
        var byReach = model == EvidenceModel.Reach;
        foreach (var row in table.Rows)
        {
            var trials = byReach ? CandidateReach.OfScenario(row, table) : ExecutionsPerDemand(row, table);
            run.Add(IndexOf(row.Segment.Id), trials);
        }

        var secondsPerDemand = table.Recording?.Seconds / table.Demands;
        return CandidateOfRun(Path.GetFileName(table.Name), demands: 1, secondsPerDemand);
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

        var suiteRows = new SegmentRow?[indexById.Count];
        foreach (var row in source.Table.Rows.Where(row => indexById.ContainsKey(row.Segment.Id)))
        {
            suiteRows[IndexOf(row.Segment.Id)] = row;
        }

        CandidateReach.ReplaceExecutions(tests, suiteRows);
        return tests;
    }

    private IEnumerable<Candidate> TestsWithExecutions(Alignment source)
    {
        var suite = source.Table.Recording!;
        var countersByBuild = suite.Assemblies.ToDictionary(build => build.Packed.Id, CountersOf);
        foreach (var test in suite.Tests)
        {
            var demandCalls = AddOwnBuild(test, countersByBuild);
            AddOtherBuild(test, source);

            // A run is one demand, unless the suite counts calls or requests and the test makes more than one.
            var demands = suite.DemandSources.AreCounted() ? demandCalls : 1;
            var secondsPerRun = test.Duration.TotalSeconds / test.Runs;
            var theory = CaseOfTheory().Match(test.Name);
            yield return CandidateOfRun(test.Name, Math.Max(1, demands), secondsPerRun) with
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

    /// <summary>Adds a test's mean executions to the run, and returns its mean calls of the demand methods.</summary>
    private double AddOwnBuild(TestPart test, Dictionary<string, Counter[]> countersByBuild)
    {
        var demandCalls = 0.0;
        foreach (var build in test.Counts)
        {
            var counters = countersByBuild[build.MapId];
            for (var entry = 0; entry < build.Indices.Length; entry++)
            {
                var counter = counters[build.Indices[entry]];
                var perRun = build.Counts[entry] / (double)test.Runs;
                run.Add(counter.Segment, perRun);
                if (counter.CountsDemands)
                {
                    demandCalls += perRun;
                }
            }
        }

        return demandCalls;
    }

    /// <summary>
    /// If the advice is for another build of the same source, as Release is of Debug, then a counter also stands for
    /// that build's segments at the same position.
    /// </summary>
    private void AddOtherBuild(TestPart test, Alignment source)
    {
        if (source.Aliases.Count == 0)
        {
            return;
        }

        foreach (var build in test.Counts)
        {
            for (var entry = 0; entry < build.Indices.Length; entry++)
            {
                foreach (var id in source.Aliases[(build.MapId, build.Indices[entry])])
                {
                    run.Add(IndexOf(id), build.Counts[entry] / (double)test.Runs);
                }
            }
        }
    }

    /// <summary>Ends the run, and makes a candidate of it.</summary>
    private Candidate CandidateOfRun(string name, double demands, double? seconds)
    {
        var (segments, perRun) = run.EndRun();
        return new Candidate(name, segments, perRun, demands, seconds) { Work = perRun.Sum() / demands };
    }

    // A case is named as in "Type.Method(1, 2)" or "Type.Method(Order) #2". An F# name can hold " (words)" of its own.
    [GeneratedRegex(@"^(?<method>.*?[^ (])\(.+\)( #\d+)?$", RegexOptions.Singleline)]
    private static partial Regex CaseOfTheory();

    private int IndexOf(string id) => indexById.GetValueOrDefault(id, RunTotals.OutOfScope);

    /// <summary>A candidate, and the profile that it came from.</summary>
    private sealed record FoundCandidate(Candidate Candidate, SegmentTable Source);

    /// <summary>A counter's segment, by its index in scope, and whether that is a demand method's entry.</summary>
    private readonly record struct Counter(int Segment, bool CountsDemands);
}
