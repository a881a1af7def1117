using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Collecting;

/// <summary>Makes one profile from the runners' tallies and the processes' counts.</summary>
internal static class SuiteProfile
{
    public static Profile Of(IReadOnlyList<SuiteRun> runs, IReadOnlyList<PackedMap> maps, SuiteOptions options)
    {
        var sum = new ProfileSum();
        var testsBegun = false;
        foreach (var run in runs)
        {
            List<RecordedProcess> processes =
            [
                .. RecordedProcess.In(run.Counters, maps.ToDictionary(map => map.Id, map => map.Map.SegmentCount)),
            ];
            testsBegun |=
                run.Tally != Tally.None
                || processes.Exists(process =>
                    process.Unfinished.Count > 0 || (run.RunnerFailed && process.Finished.Count > 0)
                );
            sum.Add(Verdict(run, processes, options));
            foreach (var process in processes)
            {
                sum.Add(
                    new Profile([.. maps.Select(map => new AssemblyCounts(map, process.Counts[map.Id], 0))], 0)
                    {
                        Complete = process.Complete,
                        Tests = options.PerTest ? [.. process.Finished] : [],
                    }
                );
            }
        }

        var profile = sum.ToProfile();
        if (!testsBegun)
        {
            throw new BadInputException(
                "No tests ran: none was found, all were skipped, or the runner could not start. See its output above, and check the arguments after '--'."
            );
        }

        return profile.Assemblies.Any(assembly => assembly.Counts.Any(count => count > 0))
            ? WithDemands(profile, options.Demands)
            : throw new BadInputException(
                $"Nothing was counted: the tests ran no code of {Wording.List(maps.Select(map => map.Map.Name))}. Check --include and --exclude."
            );
    }

    private static Profile Verdict(SuiteRun run, List<RecordedProcess> processes, SuiteOptions options)
    {
        var name = Path.GetFileName(run.Suite.Project);
        var (passed, failed) = run.Tally;
        var unfinished = processes.SelectMany(process => process.Unfinished).ToList();
        var begun = processes.Sum(process => process.Finished.Count) + unfinished.Count;
        var brokeOff = unfinished.Count > 0 || (run.RunnerFailed && failed == 0);
        if (brokeOff)
        {
            options.Warn(
                unfinished.Count > 0
                    ? $"{Wording.List(unfinished)} never ended: the test host crashed, or gave up waiting. That counts as a failure."
                    : $"The run of {name} ended with code {run.ExitCode}, though no test failed. That counts as a failure."
            );
        }

        if (options.PerTest && processes.Exists(process => process.Overlapped))
        {
            options.Warn(
                $"Some tests of {name} ran at the same time, so their parts are mixed. Remove the setting that runs them in parallel."
            );
        }

        if (options.PerTest && begun < passed)
        {
            options.Warn(
                $"{name} passed {Wording.Count(passed, "test")}, but only {begun} could be followed. The work of the others counts as fixture work."
            );
        }

        // A host that crashes can take with it results that it had not yet reported.
        var failures = Math.Max(failed, brokeOff ? 1 : 0);
        return new Profile([], Math.Max(passed + failed, brokeOff ? begun : 0))
        {
            PassedTests = passed,
            Failures = failures,
            Complete = !brokeOff,
            Processes = 0,
        };
    }

    private static Profile WithDemands(Profile profile, long? given)
    {
        var entries = profile
            .Assemblies.SelectMany(assembly => assembly.Methods())
            .Where(entry => entry.Method.IsDemand)
            .Select(entry => entry.Counts[0])
            .ToList();
        var (demands, source) =
            given is { } known ? (known, DemandSources.Given)
            : entries.Count > 0 ? (entries.Sum(), DemandSources.DemandMethods)
            : (profile.Demands, DemandSources.Tests);
        return CounterFolder.RequireDemands(profile.Throughout(demands) with { DemandSources = source });
    }
}
