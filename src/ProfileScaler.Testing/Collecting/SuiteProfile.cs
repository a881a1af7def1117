using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Testing.Hooking;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Collecting;

/// <summary>
/// Makes one profile from the runners' verdicts and those of the processes' counts that are evidence.
/// </summary>
internal sealed class SuiteProfile(InstrumentedSuite suite, SuiteOptions options)
{
    private readonly ProfileSum sum = new();
    private readonly TestReach testReach = new(suite.Maps.ToDictionary(map => map.Id, map => map.Map.SegmentCount));
    private readonly bool hasDemandMethods = suite
        .Maps.SelectMany(map => map.Map.Methods)
        .Any(method => method.IsDemand);

    /// <summary>The framework on which each test that is evidence first ran, by the test's name.</summary>
    private readonly Dictionary<string, string> firstFrameworkOf = [];

    private bool anyTestRan;
    private bool anyCodeRan;

    /// <exception cref="BadInputException">No test ran, or none ran any counted code.</exception>
    public Profile Of(IReadOnlyList<ProjectRuns> projects)
    {
        foreach (var project in projects)
        {
            Add(project);
        }

        RequireSomethingRan();
        var profile = sum.ToProfile();
        var builds = profile.Assemblies.Where(build =>
            suite.Scope.Contains(build.Packed.Id) || build.Counts.Any(count => count > 0)
        );
        var seconds = projects.Sum(project => project.Counted.Duration.TotalSeconds);
        return WithDemands(profile with { Assemblies = [.. builds], Seconds = seconds });
    }

    private static bool RanCode(RecordedProcess process) =>
        process.Snapshot is not null || process.Journal.Any(entry => entry.Growth.Count > 0);

    private void Add(ProjectRuns project)
    {
        var run = project.Counted;
        var processes = RecordedProcess.In(run.Counters);
        var attempts = processes.SelectMany(process => process.Attempts).ToList();
        var unproven = UnprovenAttempts.Among(attempts, run.Report.Outcomes, suite.RetriedMethods);
        var repeats = RepeatsOfOtherProjects(attempts.Except(unproven), run.Test.Moniker);
        unproven.UnionWith(repeats);

        var provenTests = attempts.Except(unproven).Select(attempt => attempt.Test).OfType<FollowedCall>().ToList();
        foreach (var test in provenTests)
        {
            firstFrameworkOf.TryAdd(test.Name, run.Test.Moniker);
        }

        // A repeat that threw has passed by throwing, unless one of the run's failures accounts for it.
        var failedRepeats = Math.Min(run.Report.Failed, repeats.Count(attempt => attempt.Threw));
        var verdict = ProjectVerdict.Of(project, provenTests, repeats.Count - failedRepeats, options.Warn);
        sum.Add(verdict);
        anyTestRan |= verdict.Demands > 0;
        anyCodeRan |= processes.Exists(RanCode);

        var name = Path.GetFileName(run.Test.Project);
        var counted = AddCounts(processes, [.. unproven.SelectMany(attempt => attempt.Calls)], name);
        testReach.Add(provenTests, run.Report.Outcomes, children: counted.Where(process => process.Calls.Count == 0));
        SayWhatIsLeftOut(run, attempts, unproven, name);
    }

    /// <summary>
    /// Two projects can compile the same tests for two frameworks, and then the second adds no evidence.
    /// </summary>
    private List<Attempt> RepeatsOfOtherProjects(IEnumerable<Attempt> attempts, string framework) =>
        [
            .. attempts
                .Where(attempt => attempt.Test?.Ended is not null)
                .Where(attempt => firstFrameworkOf.GetValueOrDefault(attempt.Test!.Name, framework) != framework),
        ];

    /// <summary>Adds the counts that are evidence, and returns the processes that they are from.</summary>
    private List<RecordedProcess> AddCounts(
        List<RecordedProcess> processes,
        HashSet<FollowedCall> unprovenCalls,
        string project
    )
    {
        var counted = new List<RecordedProcess>();
        var mayHaveLostEvidence = false;
        var testsOverlapped = false;
        var provenCalls = processes.SelectMany(process => process.Calls).Except(unprovenCalls).ToList();
        foreach (var process in processes)
        {
            // A process that a test started has no journal, so its counts cannot be parted by time.
            if (process.Calls.Count == 0 && unprovenCalls.Any(process.CountedDuring))
            {
                mayHaveLostEvidence |= provenCalls.Exists(process.CountedDuring);
                continue;
            }

            var unprovenIds = process.Calls.Where(unprovenCalls.Contains).Select(call => call.Id).ToHashSet();
            var proven = new ProvenCounts(process, unprovenIds, suite, keepsParts: options.PerTest);
            mayHaveLostEvidence |= proven.MayHaveLostEvidence;
            testsOverlapped |= proven.TestsOverlapped;

            var builds = suite.Maps.Select(map => new AssemblyCounts(map, proven.Counts[map.Id], Demands: 0));
            var withReach = hasDemandMethods ? DemandMethodReach.AddTo([.. builds], process.Snapshot) : builds;
            counted.Add(process);
            sum.Add(new Profile([.. withReach], demands: 0) { Complete = process.Complete, Tests = [.. proven.Parts] });
        }

        if (mayHaveLostEvidence)
        {
            options.Warn(
                $"Some work in {project} went on beside a test that is left out, and could not be told from "
                    + "that test's. It is left out too, so some counts may be low. "
                    + (options.PerTest ? "Filter such tests out." : "Filter such tests out, or use --per-test.")
            );
        }

        if (options.PerTest && testsOverlapped)
        {
            options.Warn(
                $"Some tests of {project} ran at the same time, so their parts are mixed. "
                    + "Remove the setting that runs them in parallel."
            );
        }

        return counted;
    }

    private void SayWhatIsLeftOut(SuiteRun run, List<Attempt> attempts, HashSet<Attempt> unproven, string project)
    {
        var leftOut = attempts.Where(unproven.Contains).Select(attempt => attempt.Test).OfType<FollowedCall>().ToList();
        if (leftOut.Count > 0)
        {
            var methods = Wording.List(leftOut.Select(test => test.Method));
            options.Note(
                $"{project}: the counts of {Wording.Count(leftOut.Count, "run")} of {methods} are left out. "
                    + "A run is no evidence if it is skipped, retried or repeated on another framework, "
                    + "or if our probes fail it."
            );
        }

        var followed = attempts.Count(attempt => attempt.Test is not null);
        if (followed >= run.Report.Passed)
        {
            return;
        }

        var shortfall =
            $"{project} passed {Wording.Count(run.Report.Passed, "test")}, but only {followed} could be followed.";
        if (options.PerTest)
        {
            options.Warn($"{shortfall} The work of the others counts as fixture work.");
        }

        if (run.Report.Outcomes.Any(outcome => outcome.Verdict is Verdict.Skipped or Verdict.FailedOnlyWithCounters))
        {
            options.Warn($"{shortfall} Whatever its skipped tests ran may still be in the counts. Filter them out.");
        }
    }

    private void RequireSomethingRan()
    {
        if (!anyTestRan)
        {
            throw new BadInputException(
                "No tests ran: none was found, all were skipped or left out, or the runner could not start. "
                    + "See its output above, and check the arguments after '--'."
            );
        }

        if (!anyCodeRan)
        {
            var names = Wording.List(suite.Maps.Where(map => !map.Map.CountsRequests()).Select(map => map.Map.Name));
            throw new BadInputException(
                $"Nothing was counted: the tests ran no code of {names}. Check --include and --exclude."
            );
        }
    }

    private Profile WithDemands(Profile profile)
    {
        var counted = WithCountedDemands(profile);
        if (options.Demands is null)
        {
            return CounterFolder.RequireDemands(counted);
        }

        Doubt.WarnOfReplacedDemands(counted, options.Demands, options.Warn);

        // Where each test holds whole demands, at least as many of them entered a segment as tests did.
        var given = options.Demands.Value;
        var keepsReach = counted.DemandSources.AreCounted() ? given == counted.Demands : given >= counted.Demands;
        return Settle(keepsReach ? counted : counted.WithoutRecordedReach(), given, DemandSources.Given);
    }

    private Profile WithCountedDemands(Profile profile)
    {
        if (!hasDemandMethods)
        {
            return ByTests(profile);
        }

        var calls = profile.Assemblies.Sum(build => build.DemandEntries().Sum(entry => build.Counts[entry]));
        if (!options.Code.Requests)
        {
            return Settle(profile, calls, DemandSources.DemandMethods);
        }

        if (calls > 0)
        {
            return Settle(profile, calls, DemandSources.Requests);
        }

        // One profilescaler.json serves the field and every suite, so a suite of unit tests must not be refused.
        options.Warn("The tests made no HTTP request that is a demand, so each test is taken as one demand.");
        return ByTests(profile with { Assemblies = profile.Assemblies.RemoveAll(build => build.Map.CountsRequests()) });
    }

    private Profile ByTests(Profile profile)
    {
        var builds = profile.Assemblies.Select(build => build with { Reach = testReach.Of(build, profile.Demands) });
        return Settle(profile with { Assemblies = [.. builds] }, profile.Demands, DemandSources.Tests);
    }

    private static Profile Settle(Profile profile, long demands, DemandSources source) =>
        profile.Throughout(demands) with
        {
            DemandSources = source,
        };
}
