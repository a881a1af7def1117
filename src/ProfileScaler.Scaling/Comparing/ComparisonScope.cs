using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// The code that a comparison covers: what the field profile measured. Code that it did not measure is left out,
/// since to take it as never run would lower the bound.
/// </summary>
/// <param name="Rows">The field profile's rows that are in scope, each with the best description of its code.</param>
/// <param name="Warnings">What weakens a comparison of the two profiles.</param>
internal sealed record ComparisonScope(List<SegmentRow> Rows, List<string> Warnings)
{
    /// <param name="test">The test profile, restated on the field build's segments.</param>
    /// <param name="field">The field profile.</param>
    /// <param name="evidence">The evidence of that test profile.</param>
    /// <exception cref="BadInputException">The profiles are unrelated, or two tables disagree on a length.</exception>
    public static ComparisonScope Of(SegmentTable test, SegmentTable field, TestEvidence evidence)
    {
        evidence.RequireRelated(field);

        var assemblies = AssembliesInScope(test, field);
        var rows = new List<SegmentRow>();
        foreach (var row in field.Rows)
        {
            var inField = row.Segment;
            var inTest = evidence.Segment(inField.Id);
            if (inTest is not null)
            {
                RequireTablesAgree(inTest, test, inField, field);
                var described = BetterDescription(inTest, inField) with { UseIsAssumed = inField.UseIsAssumed };
                rows.Add(row with { Segment = described });
            }
            else if (assemblies.Contains(inField.Assembly))
            {
                rows.Add(row);
            }
        }

        return new ComparisonScope(rows, ComparisonWarnings.Of(test, field, rows, evidence));
    }

    /// <summary>
    /// The assemblies that the test profile has, and those that ran in the field. Any other would do nothing but add
    /// to the total length L, and so lower the scale factor.
    /// </summary>
    private static HashSet<string?> AssembliesInScope(SegmentTable test, SegmentTable field)
    {
        var ranInField = field.RowsInScope.Where(row => row.Ran);
        return [.. test.Rows.Concat(ranInField).Select(row => row.Segment.Assembly)];
    }

    private static void RequireTablesAgree(
        SegmentInfo inTest,
        SegmentTable test,
        SegmentInfo inField,
        SegmentTable field
    )
    {
        if (IsFromTable(inTest) && IsFromTable(inField))
        {
            inTest.RequireSameLength(test.Name, inField, field.Name);
        }
    }

    /// <summary>
    /// Chooses whose length and place to use for a segment that both profiles have. The test build's are preferred,
    /// so that better lengths need no new field data. The field's are used only where it plainly knows more.
    /// </summary>
    private static SegmentInfo BetterDescription(SegmentInfo inTest, SegmentInfo inField)
    {
        var onlyFieldWasRecorded = IsFromTable(inTest) && !IsFromTable(inField);
        var onlyFieldHasSourceLines = inTest.LengthEstimated && inField.File is not null;
        return onlyFieldWasRecorded || onlyFieldHasSourceLines ? inField : inTest;
    }

    /// <summary>A recorded segment names its method, and a row of a typed table does not.</summary>
    private static bool IsFromTable(SegmentInfo segment) => segment.Method is null;
}
