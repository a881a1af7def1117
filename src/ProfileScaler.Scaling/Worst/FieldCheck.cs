using ProfileScaler.Flow.Limits;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Worst;

/// <summary>
/// Holds a field profile's rates against the maximum rates of a worst case. The bounds hold only for use that keeps to
/// those rates, so a single rate above its maximum shows that a limit or an assumption is wrong, and withdraws all.
/// </summary>
/// <remarks>A segment with no length adds nothing to S however often it runs, and so is not looked at.</remarks>
internal static class FieldCheck
{
    public static WorstCase Apply(WorstCase worst, SegmentTable field)
    {
        field.RequireSomeCodeRan();
        var exceeded = ExceededRates(worst, field);
        var ofField = field.Doubts.Concat(field.CarriedOver?.Warnings ?? []);
        var checkedCase = worst with { Field = field, Warnings = [.. worst.Warnings.Union(ofField)] };
        if (exceeded.IsEmpty)
        {
            return checkedCase;
        }

        var reason = Explain(exceeded, field);
        return checkedCase with
        {
            SumBound = Figure.Withheld(reason),
            PathBound = Figure.Withheld(reason),
            ReachBound = Figure.Withheld(reason),
            Exceeded = exceeded,
            Warnings = [.. checkedCase.Warnings, $"The worst case is withdrawn. {reason}"],
        };
    }

    private static ImmutableArray<ExceededRate> ExceededRates(WorstCase worst, SegmentTable field)
    {
        // The field may have run another build, so its counts are restated on the test build's segments.
        var aligned = Alignment.Of(field, worst.Test).Table;
        new TestEvidence(worst.Test, modules: []).RequireRelated(aligned);

        var bounded = worst.Segments.ToDictionary(row => row.Segment.Id);
        var exceeded = new List<ExceededRate>();

        // Use that is only a bound shows nothing against a maximum.
        foreach (var row in aligned.Rows.Where(row => row.Ran && row.Origin != UseOrigin.Bounded))
        {
            var inTest = bounded.GetValueOrDefault(row.Segment.Id);
            var segment = inTest?.Segment ?? row.Segment;
            var rate = aligned.RateOf(row, DemandsOption.Field);

            // The worst case allows nothing for code that it does not know. A field table can state a maximum too.
            double?[] maxima = [inTest is null ? 0 : inTest.MaxRate, row.MaxRate];
            var maxRate = maxima.Min();
            if (segment.Length > 0 && maxRate is not null && LimitBook.Exceeds(rate, maxRate.Value, field.Complete))
            {
                exceeded.Add(new ExceededRate(segment, rate, maxRate.Value) { IsInTest = inTest is not null });
            }
        }

        return
        [
            .. exceeded
                .OrderByDescending(rate => rate.FieldRate / rate.MaxRate)
                .ThenByDescending(rate => rate.FieldRate),
        ];
    }

    private static string Explain(ImmutableArray<ExceededRate> exceeded, SegmentTable field)
    {
        var first = exceeded[0];
        var segment = first.Segment;
        var name = segment.Place == segment.Id ? $"'{segment.Id}'" : $"{segment.Place} ('{segment.Id}')";
        var finding = first.IsInTest
            ? FormattableString.Invariant($"has the rate {first.FieldRate:G6}, above its maximum of {first.MaxRate:G6}")
            : "ran, and the test profile has no such code";
        var others = exceeded.Length == 1 ? "" : $" In all, {Wording.Count(exceeded.Length, "segment")} ran too often.";
        return $"In {field.Name}, the segment {name} {finding}.{others}";
    }
}
