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
        var first = (untested.Count, hasField) switch
        {
            (0, true) => "The tests run all the code that the field does.",
            (0, false) => "The tests run all the code that use could.",
            (_, true) => $"{Have(untested)} code that the field runs and no test does{ShareOf(untested)}.",
            (_, false) => $"{Have(untested)} code that no test runs{ShareOf(untested)}.",
        };
        return thin.Count == 0 ? first : $"{first} {Have(thin)} code that too few tests reach{ShareOf(thin)}.";
    }

    public string Title(Urgency urgency)
    {
        var title = urgency switch
        {
            Urgency.Untested => hasField ? "Code that the field runs and no test does" : "Code that no test runs",
            Urgency.ThinlyTested => "Thinly tested code",
            Urgency.FirstUse => "Code that seems to run only on first use in a process",
            _ => "Code that neither the field nor a test runs",
        };
        return advice.After is null ? title : $"{title}, after the plan";
    }

    /// <summary>The method and the place to start at, as in "Pricing.Total (Pricing.cs:20)".</summary>
    public static string Name(MethodHoles item)
    {
        var segment = item.First.Segments[0];
        if (item.IsWholeAssembly)
        {
            return $"{segment.Assembly} (assembly)";
        }

        if (item.First.IsGenerated || segment.Method is null || segment.Line is null)
        {
            return segment.ListedPlace;
        }

        return $"{SourceExcerpts.TypeAndMethod(segment.Method)} ({segment.Place})";
    }

    /// <summary>How the tests compare with use, and what would close the hole.</summary>
    public string Finding(MethodHoles item)
    {
        if (item.IsWholeAssembly)
        {
            return "No test runs any of it. If it is no part of your product, leave it out with "
                + $"--exclude {item.First.Segments[0].Assembly}.";
        }

        var reach = item.First.Reach!;
        if (reach.Tests == 0)
        {
            var untested = item.IsCalled ? "No test reaches this" : "No test calls this";
            return $"{untested}{Use(item)}.";
        }

        if (item.First.Urgency == Urgency.FirstUse)
        {
            return $"Only {Wording.Count((long)reach.Tests, "test")} reached this{Use(item)}, once each. "
                + "If it fills a pool or a cache, only a test in a new process can run it again.";
        }

        // The bound at a segment is in inverse proportion to its tests, so as many again halve it.
        var tests = (long)Math.Ceiling(reach.Tests);
        var verb = advice.After is null ? (tests == 1 ? "reaches" : "reach") : "would reach";
        var remedy =
            tests < reach.TestsNeeded
                ? $"{Wording.Count(tests, "more test")} would halve its risk, and {Numbers.Count(reach.TestsNeeded)}"
                : Wording.Count(reach.TestsNeeded, "more test");
        return $"{Wording.Count(tests, "test")} {verb} this{Use(item)}. {remedy} would take it off this list.";
    }

    /// <summary>The lines at which the method's other holes start, as a sentence. Null if there are none.</summary>
    public static string? OtherLines(MethodHoles item)
    {
        var first = item.First.Segments[0];
        var starts = item.Holes.Select(hole => hole.Segments[0]).Where(segment => segment.File == first.File);
        var lines = starts.Select(segment => segment.Line).OfType<int>().Distinct().Where(line => line != first.Line);
        var others = lines.ToList();
        if (others.Count == 0 || !item.IsCalled)
        {
            return null;
        }

        var named = others.Take(MostOtherLines).Order().Select(line => FormattableString.Invariant($"{line}"));
        string[] rest = others.Count > MostOtherLines ? [$"{Numbers.Count(others.Count - MostOtherLines)} more"] : [];
        var noun = others.Count == 1 ? "line" : "lines";
        return $"See also {noun} {Wording.List([.. named, .. rest])}.";
    }

    /// <summary>The start of a sentence, as in "12 methods have".</summary>
    private static string Have(List<MethodHoles> items)
    {
        var noun = items[0].First.Segments[0].Method is null ? "segment" : "method";
        var count = items.Sum(item => item.Holes.DistinctBy(hole => hole.Member).Count());
        return $"{Wording.Count(count, noun)} {(count == 1 ? "has" : "have")}";
    }

    private static string ShareOf(List<MethodHoles> items) =>
        $" ({Numbers.Percent(items.Sum(item => item.Share))} of the bound)";

    private string Use(MethodHoles item)
    {
        var reach = item.First.Reach!;
        if (!hasField || reach.UseShare == 0)
        {
            return "";
        }

        var atMost = advice.Options.Field!.HasReach ? "" : "up to ";
        var verb = item.First.Segments.Any(segment => segment.UseIsAssumed) ? "are assumed to" : "do";
        return $", and {atMost}{Numbers.Percent(reach.UseShare)} of field demands {verb}";
    }
}
