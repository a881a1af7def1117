using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Finds how many of the demands in one run of each test enter each segment.</summary>
/// <remarks>
/// A suite's profile has each test's executions, but only the whole suite's reach r. A test that made d demands and ran
/// a segment n times entered it in at most min(d, n) of them. So each test entered it in at least r less the most that
/// all other work can have, and in at least one. That least value is used, so that a plan promises no more than it
/// gives. It is exact where each test is one demand. The rule is this project's own.
/// </remarks>
internal static class CandidateReach
{
    /// <summary>Overwrites each test's executions with its reach. To copy a large suite would cost too much.</summary>
    /// <param name="tests">All the tests of one suite.</param>
    /// <param name="suiteRows">The suite's rows, by their segments' index in scope. Null where it has none.</param>
    public static void ReplaceExecutions(List<Candidate> tests, SegmentRow?[] suiteRows)
    {
        // Any execution may have been in a demand of its own, but for those that a test must have repeated.
        var mostReach = Array.ConvertAll(suiteRows, row => (double)(row?.Count ?? 0));
        foreach (var test in tests)
        {
            for (var index = 0; index < test.Segments.Length; index++)
            {
                var perRun = test.Trials[index];
                var repeated = (perRun - Math.Min(perRun, test.Demands)) * test.RecordedRuns;
                mostReach[test.Segments[index]] -= repeated;
            }
        }

        var suiteReach = Array.ConvertAll(suiteRows, row => (double)(row?.Reach ?? 0));
        for (var index = 0; index < tests.Count; index++)
        {
            if (tests[index].MakesDemands)
            {
                SetLeastReach(tests[index], suiteReach, mostReach);
            }
            else
            {
                // What a test does outside any demand adds no reach, however many such tests there are.
                tests[index] = tests[index] with { Segments = [], Trials = [] };
            }
        }
    }

    /// <summary>The share of a scenario's demands that enter a row's segment.</summary>
    public static double OfScenario(SegmentRow row, SegmentTable table)
    {
        var followed = table.ReachBasis is { IsSample: true } ? table.ReachDemands : table.Demands;
        var share = row.Reach / (double?)followed ?? row.ReachShare ?? row.Reach.GetValueOrDefault();
        return Math.Min(1, share);
    }

    private static void SetLeastReach(Candidate test, double[] suiteReach, double[] mostReach)
    {
        for (var index = 0; index < test.Segments.Length; index++)
        {
            var segment = test.Segments[index];
            var most = Math.Min(test.Trials[index], test.Demands) * test.RecordedRuns;
            var mostOfOthers = Math.Max(0, mostReach[segment] - most);
            var least = Math.Min(most, Math.Max(1, suiteReach[segment] - mostOfOthers));
            test.Trials[index] = least / test.RecordedRuns;
        }
    }
}
