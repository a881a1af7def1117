using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Scaling.Worst;

namespace ProfileScaler.Scaling;

/// <summary>Bounds the scale factor S when there is no field profile.</summary>
/// <remarks>
/// <para>
/// S = Σ w(j) · q'(j), where q'(j) is the rate of segment j in the field, and its weight w(j) = (L(j)/L)/q(j) depends
/// only on its share of the code's length and on its test rate. No weight is negative, so S can only grow with q'(j).
/// </para>
/// <para>
/// The sum bound puts every segment at its maximum rate qmax(j) at once: Bishop (2002), eq. 11. The path bound takes
/// the same sum along the worst single path through the program: Bishop (2002), section 3.4. Any use is a mix of paths,
/// so S ≤ path bound ≤ sum bound. If any segment with a weight has no known maximum, neither bound is given.
/// </para>
/// </remarks>
public static class WorstCaseAnalysis
{
    /// <summary>Finds the worst case of a recorded profile, or of a table with a <c>max_rate</c> column.</summary>
    /// <exception cref="BadInputException">
    /// The profile is empty or exceeds a limit, or a formula needs a number of demands that is unknown.
    /// </exception>
    public static WorstCase Analyze(
        SegmentTable test,
        IReadOnlyList<SegmentTable>? modules = null,
        FlowOptions? options = null
    )
    {
        options ??= new FlowOptions();
        return Analyze(test, modules ?? [], options, new Lazy<ProgramModel>(() => new(test.Recording!, options)));
    }

    /// <summary>The same, with the test profile's model, which is asked for only if there is a flow graph.</summary>
    internal static WorstCase Analyze(
        SegmentTable test,
        IReadOnlyList<SegmentTable> modules,
        FlowOptions options,
        Lazy<ProgramModel> program
    )
    {
        test.RequireSomeCodeRan();

        // The module tests may have run another build, so their counts are restated on the test build's segments.
        var alignedModules = modules.Select(module => Alignment.Of(module, test).Table).ToList();
        var evidence = new TestEvidence(test, alignedModules);
        var worst = test.HasFlowGraph
            ? ProgramWorstCase.Of(test, evidence, program.Value, options)
            : TableWorstCase.Of(test, evidence, options);

        var reach = ReachEvidence.Of(test, alignedModules);
        var withReach = reach is null ? worst : WorstReach.AddTo(worst, reach);
        return withReach with { Warnings = [.. worst.Warnings.Union(evidence.Doubts)] };
    }
}
