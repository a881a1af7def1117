using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Reports.ReportDocument.Sarif;

/// <summary>Something to say at one line of source.</summary>
/// <param name="Rule">Its kind.</param>
/// <param name="Segment">Its segment, placed at the line.</param>
/// <param name="Message">What to say, as plain text.</param>
internal sealed record LineFinding(SarifRule Rule, SegmentInfo Segment, string Message)
{
    /// <summary>Whether it is a change's doing, or null if that is not known.</summary>
    public bool? IsNew { get; init; }

    /// <summary>Old debt is only noted, so that it does not stand beside what the change must answer for.</summary>
    public string Level => IsNew == false ? SarifRule.Note : Rule.Level;
}

/// <summary>
/// Lists what a report has to say of single lines, with the most urgent first and one finding to a line.
/// </summary>
internal static class LineFindings
{
    public static List<LineFinding> Of(Findings findings)
    {
        var ofChange = findings.Change?.Lines.Select(line => OfChange(line, findings)) ?? [];
        var all = ofChange.Concat(UntestedUse(findings)).Concat(Holes(findings));

        // Generated code is in no pull request.
        var written = all.Where(finding => finding.Segment.GeneratedMember is null);
        return [.. written.DistinctBy(finding => SourceExcerpts.PlaceKey(finding.Segment))];
    }

    private static LineFinding OfChange(ChangedLine line, Findings findings)
    {
        var cause = line.Cause switch
        {
            ChangeCause.Changed => "The line is new or edited.",
            ChangeCause.NoLongerTested => "The tests of the target branch did run it.",
            ChangeCause.NewlyUsed => "The change newly leads to it.",
            _ => "The change may send more demands to it.",
        };
        var message = $"{Untested(line.Row with { Segment = line.Segment }, findings)} {cause}";
        return new LineFinding(SarifRule.UntestedUse, line.Segment, message) { IsNew = true };
    }

    private static IEnumerable<LineFinding> UntestedUse(Findings findings)
    {
        var untested = findings.Comparison?.Segments.Where(row => row.NeverTested) ?? [];
        return untested
            .OrderByDescending(row => row.FieldReachShare)
            .Select(row => new LineFinding(SarifRule.UntestedUse, row.Segment, Untested(row, findings))
            {
                IsNew = findings.Change is null ? null : false,
            });
    }

    private static string Untested(ComparedSegment row, Findings findings)
    {
        var share = Numbers.Percent(row.FieldReachShare);
        var use = row.UseIsAssumed ? $"up to {share} of field demands are assumed to" : $"{share} of field demands do";
        return $"{NoTestRuns(row.Segment, findings)}, and {use}.";
    }

    private static string NoTestRuns(SegmentInfo segment, Findings findings) =>
        findings.Parts.At(segment) is string part
            ? $"This line of {MethodOf(segment)} is partly tested. No test runs {part}"
            : $"No test runs this code in {MethodOf(segment)}";

    private static IEnumerable<LineFinding> Holes(Findings findings)
    {
        foreach (var hole in findings.Advice?.Holes ?? [])
        {
            var first = hole.Segments[0];
            var share = $"It makes up {Numbers.Percent(hole.Share)} of the bound.";
            if (hole.Kind == HoleKind.UnderTested)
            {
                var message = $"Too few tests reach this code in {MethodOf(first)}. {share}";
                yield return new LineFinding(SarifRule.ThinlyTested, first, message);
            }
            else if (findings.Comparison is null && hole.Urgency == Scaling.Recommending.Urgency.Untested)
            {
                var message = $"{NoTestRuns(first, findings)}. {share}";
                yield return new LineFinding(SarifRule.UntestedCode, first, message);
            }
        }
    }

    private static string MethodOf(SegmentInfo segment) => SourceExcerpts.TypeAndMethod(segment.Method ?? segment.Id);
}
