using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>Words what weakens a comparison of a test profile with a field profile.</summary>
internal static class ComparisonWarnings
{
    public static List<string> Of(
        SegmentTable test,
        SegmentTable field,
        List<SegmentRow> rowsInScope,
        TestEvidence evidence
    ) =>
        [
            .. ReportAlignment.Warnings(test, field),
            .. CodeMissingFromTest(test, field, rowsInScope, evidence),
            .. CodeMissingFromField(test, field, rowsInScope),
            .. field.CarriedOver?.Warnings ?? [],
            .. evidence.Doubts,
            .. field.Doubts,
            .. UnlikeDemands(test, field),
        ];

    private static IEnumerable<string> CodeMissingFromTest(
        SegmentTable test,
        SegmentTable field,
        List<SegmentRow> rowsInScope,
        TestEvidence evidence
    )
    {
        var unlisted = rowsInScope.FindAll(row => row.Segment.Length > 0 && !evidence.Lists(row.Segment.Id));
        var sameText = unlisted.Count == 0 ? [] : OtherConfiguration.SegmentsWithSameText(field, test);
        var compiledOtherwise = unlisted.Where(row => sameText.ContainsKey(row.Segment.Id));
        foreach (var rows in compiledOtherwise.GroupBy(row => sameText[row.Segment.Id]))
        {
            yield return CompiledOtherwise(test, field, isFieldOptimized: rows.Key, NamesOfCode(rows, test));
        }

        var missing = unlisted.FindAll(row => !sameText.ContainsKey(row.Segment.Id));
        var names = NamesOfCode(missing, missingFrom: test);
        if (names.Count > 0)
        {
            yield return $"{test.Name} has no evidence for code that is changed, new or was not instrumented there, "
                + $"which is taken as never tested: {Wording.List(names)}.";
        }

        var testedAssemblies = test.Rows.Select(row => row.Segment.Assembly).ToHashSet();
        var areBuilds = test.Recording is not null && field.HasFlowGraph && field.CarriedOver is null;
        if (areBuilds && missing.Exists(row => testedAssemblies.Contains(row.Segment.Assembly)))
        {
            yield return $"If {test.Name} is of a later build than {field.Name}, as for a pull request, "
                + "give --upcoming to carry the field's use over to it.";
        }
    }

    private static string CompiledOtherwise(
        SegmentTable test,
        SegmentTable field,
        bool isFieldOptimized,
        List<string> names
    )
    {
        var (inTest, inField) = isFieldOptimized ? ("Debug", "Release") : ("Release", "Debug");
        return $"{test.Name} is of a {inTest} build and {field.Name} of a {inField} build. Some code has the same "
            + "source text in both but compiles differently, and so is taken as never tested: "
            + $"{Wording.List(names)}. Record the tests with 'test --configuration {inField}'.";
    }

    private static IEnumerable<string> CodeMissingFromField(
        SegmentTable test,
        SegmentTable field,
        List<SegmentRow> rowsInScope
    )
    {
        var idsInScope = rowsInScope.Select(row => row.Segment.Id).ToHashSet();
        var missing = test.Rows.Where(row => row.Segment.Length > 0 && !idsInScope.Contains(row.Segment.Id)).ToList();

        // Whatever the field's build made of the same text is in scope, and it may have made nothing of it.
        var sameText = missing.Count == 0 ? [] : OtherConfiguration.SegmentsWithSameText(test, field);
        var names = NamesOfCode(missing.Where(row => !sameText.ContainsKey(row.Segment.Id)), missingFrom: field);
        if (names.Count > 0)
        {
            yield return $"{field.Name} says nothing of code that is changed, removed or was not instrumented there, "
                + $"which the result does not cover: {Wording.List(names)}.";
        }
    }

    /// <summary>
    /// Names code by its method, or by its assembly if the profile lacks that altogether. A table's row has neither,
    /// and is named by its id.
    /// </summary>
    private static List<string> NamesOfCode(IEnumerable<SegmentRow> rows, SegmentTable missingFrom)
    {
        var knownAssemblies = missingFrom.Rows.Select(row => row.Segment.Assembly).ToHashSet();
        var names = new List<string>();
        foreach (var row in rows.Where(row => row.Segment.Length > 0))
        {
            var segment = row.Segment;
            var name = knownAssemblies.Contains(segment.Assembly) ? segment.Method : segment.Assembly;
            names.Add(name ?? segment.Id);
        }

        return names;
    }

    /// <summary>Warns if the profiles count different things as a demand, such as tests and program runs.</summary>
    private static IEnumerable<string> UnlikeDemands(SegmentTable test, SegmentTable field)
    {
        if (test.Recording is null || field.Recording is null)
        {
            yield break;
        }

        var inTest = test.Recording.DemandSources;
        var inField = field.Recording.DemandSources;

        // Where the user gave the number of demands, the profile does not say what was counted.
        var givenByUser = inTest.HasFlag(DemandSources.Given) || inField.HasFlag(DemandSources.Given);
        if (inTest != inField && !givenByUser)
        {
            yield return $"{test.Name} counts {inTest.Describe()} as demands, "
                + $"and {field.Name} counts {inField.Describe()}. "
                + "S compares rates per demand, so check that the two are alike; "
                + "the rescaled bound is per field demand either way.";
        }
    }
}
