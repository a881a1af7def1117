using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// Confidence bounds on the failure probability per field demand, which take each segment as a class of demand.
/// Bishop and Povyakalo (2017), eq. 39.
/// </summary>
/// <remarks>
/// A segment's executions in test stand for the class's failure-free tests, and its executions per field demand for the
/// class's probability. Module tests are left out, since the bound needs each execution to be drawn from the program's
/// own demands. No figure is given if a test failed, or if the executions are unknown.
/// </remarks>
internal sealed class SegmentClassBounds(
    SegmentTable test,
    TestEvidence evidence,
    ImmutableArray<ComparedSegment> segments
)
{
    /// <summary>The conservative bound, by <see cref="ClassBounds.BinFilling"/>.</summary>
    public Figure BinFilling(double confidence) => Bound(classes => ClassBounds.BinFilling(classes, confidence));

    /// <summary>The exact solution of the same problem, by <see cref="ClassBounds.Exact"/>.</summary>
    public Figure Exact(double confidence) => Bound(classes => ClassBounds.Exact(classes, confidence));

    private Figure Bound(Func<IEnumerable<DemandClass>, double> solve)
    {
        // Module tests add nothing to this bound, but one that failed has shown a fault in the same code.
        var failing = evidence.Profiles.FirstOrDefault(profile => profile.Failures > 0);
        if (failing is not null)
        {
            return Figure.Withheld(
                "The confidence bound holds for failure-free tests only, "
                    + $"and {failing.Name} records {Wording.Count(failing.Failures, "failure")}."
            );
        }

        // A segment of length 0 has no source line that could hold a fault, so it is not a class.
        var code = segments.Where(row => row.Segment.Length > 0).ToList();
        if (code.Exists(row => TestsOf(row) is null))
        {
            return Figure.Withheld(
                $"The confidence bound needs the number of tests behind {test.Name}: give --test-demands N."
            );
        }

        var classes = code.Select(row => new DemandClass(TestsOf(row)!.Value, row.FieldRate));
        return Figure.Of(solve(classes));
    }

    private double? TestsOf(ComparedSegment row) => evidence.ProgramExecutions(row.Segment.Id);
}
