using ProfileScaler.Input;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>The words in which the terminal and the report give advice by reach, one method at a time.</summary>
internal sealed class RecommendationItems(Recommendation advice)
{
    private const int MostOtherLines = 6;

    private readonly bool hasField = advice.Options.Field is not null;

    /// <summary>The items of one urgency, in the order in which to take them.</summary>
    public List<MethodHoles> Of(Urgency urgency) => [.. advice.Methods.Where(item => item.First.Urgency == urgency)];

    /// <summary>How much there is to do, in a sentence.</summary>
    public string Answer()
    {
        var (untested, thin) = (Of(Urgency.Untested), Of(Urgency.ThinlyTested));
        var code = hasField ? "code that the field runs" : "code that use could run";
        var first =
            untested.Count == 0 ? $"The tests reach all the {code}." : $"No test reaches some {code}, {In(untested)}.";
        return thin.Count == 0 ? first : $"{first} Too few tests reach code {In(thin)}.";
    }

    public string Title(Urgency urgency)
    {
        var title = urgency switch
        {
            Urgency.Untested => hasField ? "Code that the field runs and no test does" : "Code that no test runs",
            Urgency.ThinlyTested => "Thinly tested code",
            _ => "Code that neither the field nor a test runs",
        };
        return advice.After is null ? title : $"{title}, after the plan";
    }

    /// <summary>The method and the place to start at, as in "Pricing.Total (Pricing.cs:20)".</summary>
    public static string Name(MethodHoles item)
    {
        var segment = item.First.Segments[0];
        if (item.First.IsGenerated || segment.Method is null || segment.Line is null)
        {
            return segment.ListedPlace;
        }

        return $"{SourceExcerpts.TypeAndMethod(segment.Method)} ({segment.Place})";
    }

    /// <summary>How the tests compare with use, and what would close the hole.</summary>
    public string Finding(MethodHoles item)
    {
        var reach = item.First.Reach!;
        if (reach.Tests == 0)
        {
            var untested = item.IsCalled ? "No test reaches this" : "No test calls this";
            return $"{untested}{Use(reach)}.";
        }

        // The bound at a segment is in inverse proportion to its tests, so as many again halve it.
        var tests = (long)Math.Ceiling(reach.Tests);
        var verb = advice.After is null ? (tests == 1 ? "reaches" : "reach") : "would reach";
        var remedy =
            tests < reach.TestsNeeded
                ? $"{Numbers.Count(tests)} more would halve its risk, and {Numbers.Count(reach.TestsNeeded)}"
                : $"{Numbers.Count(reach.TestsNeeded)} more";
        return $"{Wording.Count(tests, "test")} {verb} this{Use(reach)}. {remedy} would close it.";
    }

    /// <summary>The lines at which the method's other holes start, as a sentence. Null if there are none.</summary>
    public static string? OtherLines(MethodHoles item)
    {
        var first = item.First.Segments[0];
        var starts = item.Holes.Select(hole => hole.Segments[0]).Where(segment => segment.File == first.File);
        var lines = starts.Select(segment => segment.Line).OfType<int>().Distinct().Where(line => line != first.Line);
        var names = lines.Select(line => FormattableString.Invariant($"{line}")).ToList();
        if (names.Count == 0 || !item.IsCalled)
        {
            return null;
        }

        string[] rest = names.Count > MostOtherLines ? [$"{Numbers.Count(names.Count - MostOtherLines)} more"] : [];
        var noun = names.Count == 1 ? "line" : "lines";
        return $"Then {noun} {Wording.List([.. names.Take(MostOtherLines), .. rest])}.";
    }

    private static string In(List<MethodHoles> items)
    {
        var noun = items[0].First.Segments[0].Method is null ? "segment" : "method";
        var share = Numbers.Percent(items.Sum(item => item.Share));
        return $"in {Wording.Count(items.Count, noun)} ({share} of the bound)";
    }

    private string Use(HoleReach reach)
    {
        if (!hasField || reach.UseShare == 0)
        {
            return "";
        }

        var atMost = advice.Options.Field!.HasReach ? "" : "up to ";
        return $", and {atMost}{Numbers.Percent(reach.UseShare)} of field demands do";
    }
}
