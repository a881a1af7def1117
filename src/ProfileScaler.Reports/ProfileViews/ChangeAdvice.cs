using ProfileScaler.Input;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>What to do about a change that fails a gate.</summary>
internal static class ChangeAdvice
{
    /// <summary>Names the lines to test. Null if there are none.</summary>
    public static string? Tests(Change change) =>
        change.Lines.IsEmpty
            ? null
            : $"Add tests that run {Wording.List(change.Lines.Select(line => change.Parts.PlaceOf(line.Segment)))}.";

    /// <summary>The comments by which the author can correct what was assumed of new code.</summary>
    public static List<string> Hints(Change change)
    {
        List<string> hints = [];
        if (!change.NewInEveryDemand.IsEmpty)
        {
            hints.Add(
                $"New code at {Wording.List(change.NewInEveryDemand.Select(segment => segment.Place))} is assumed to "
                    + "serve every demand. If it serves fewer, put '// profilescaler: calls N' above its method, "
                    + "where N is the most calls per demand."
            );
        }

        if (change.HasLineThatMayNotRun)
        {
            hints.Add("If a new line cannot run, put '// profilescaler: defensive' above it.");
        }

        return hints;
    }
}
