using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// The code that a comparison covers: what the field profile measured. Code that it did not measure is left out,
/// since to take it as never run would lower the bound.
/// </summary>
internal sealed record ComparisonScope(List<SegmentRow> Rows, List<string> Warnings)
{
    public static ComparisonScope Of(SegmentTable test, SegmentTable field, TestEvidence evidence)
    {
        evidence.RequireRelated(field);

        // An assembly that only the field has, and that never ran there, would do nothing but add to L.
        var assemblies = test
            .Rows.Concat(field.Rows.Where(row => row.Ran))
            .Select(row => row.Segment.Assembly)
            .ToHashSet();
        var rows = field
            .Rows.Where(row => assemblies.Contains(row.Segment.Assembly) || evidence.Row(row.Segment.Id) is not null)
            .Select(row =>
                row with
                {
                    Segment = Describe(row.Segment, evidence.Row(row.Segment.Id)?.Segment, test, field),
                }
            )
            .ToList();
        return new ComparisonScope(
            rows,
            [.. Mismatches(test, field, rows, evidence), .. test.Doubts, .. field.Doubts, .. Doubts(test, field)]
        );
    }

    // The test build's description wins, so that better lengths need no new field data.
    private static SegmentInfo Describe(SegmentInfo inField, SegmentInfo? inTest, SegmentTable test, SegmentTable field)
    {
        if (inTest is { Method: null } && inField.Method is null)
        {
            inTest.RequireSameLength(test.Name, inField, field.Name);
        }

        return
            inTest is null
            || (inTest.Method is null && inField.Method is not null)
            || (inTest.LengthEstimated && inField.File is not null)
            ? inField
            : inTest;
    }

    private static IEnumerable<string> Mismatches(
        SegmentTable test,
        SegmentTable field,
        List<SegmentRow> rows,
        TestEvidence evidence
    )
    {
        var inScope = rows.Select(row => row.Segment.Id).ToHashSet();
        if (Name(rows.Where(row => evidence.Row(row.Segment.Id) is null), test) is { } unknown)
        {
            yield return $"{test.Name} has no evidence for code that is changed, new or was not instrumented there, which is taken as never tested: {unknown}.";
        }

        if (Name(test.Rows.Where(row => !inScope.Contains(row.Segment.Id)), field) is { } unmeasured)
        {
            yield return $"{field.Name} says nothing of code that is changed, removed or was not instrumented there, which the result does not cover: {unmeasured}.";
        }
    }

    // Names an assembly that the other profile lacks altogether, and otherwise methods.
    private static string? Name(IEnumerable<SegmentRow> rows, SegmentTable other)
    {
        var shared = other.Rows.Select(row => row.Segment.Assembly).ToHashSet();
        var names = rows.Select(row => row.Segment)
            .Where(segment => segment.Length > 0)
            .Select(segment => (shared.Contains(segment.Assembly) ? segment.Method : segment.Assembly) ?? segment.Id)
            .ToList();
        return names.Count > 0 ? Wording.List(names) : null;
    }

    private static IEnumerable<string> Doubts(SegmentTable test, SegmentTable field)
    {
        if (field.Failures > 0)
        {
            yield return $"{field.Name} records {Wording.Count(field.Failures, "failure")}. The bounds rest on the tests alone, so check them against what the field has shown.";
        }

        var (tested, used) = (test.Recording?.DemandSources, field.Recording?.DemandSources);
        if (
            tested is { } first
            && used is { } second
            && first != second
            && !(first | second).HasFlag(DemandSources.Given)
        )
        {
            yield return $"{test.Name} counts {first.Describe()} as demands, and {field.Name} counts {second.Describe()}. "
                + "S compares rates per demand, so check that the two are alike; the rescaled bound is per field demand either way.";
        }
    }
}
