using System.Globalization;
using Humanizer;

namespace Libraries.Workloads;

internal static class HumanizerWorkload
{
    public static IEnumerable<string> Exercise()
    {
        var english = new CultureInfo("en");
        foreach (int number in (int[])[1, 12, 103, 1999, 3888])
        {
            yield return $"{number.ToWords(english)} | {number.ToOrdinalWords(english)} | {number.ToRoman()}";
            yield return $"{TimeSpan.FromMinutes(17 * number).Humanize(precision: 3, english)} | {(number * 4321.0).Bytes().Humanize("0.0")}";
        }

        foreach (
            string name in (string[])["SteamGeneratorLevel", "loss_of_flow_analysis", "HTMLReportIndex", "criterion"]
        )
        {
            yield return $"{name.Humanize()} | {name.Titleize()} | {name.Kebaberize()} | {name.Pluralize()} | {name.Truncate(9)}";
        }
    }

    /// <summary>Other languages, dates, collections and numbers read back from words.</summary>
    public static IEnumerable<string> Vary()
    {
        foreach (string language in (string[])["de", "fr", "pl", "ru", "ar", "ja"])
        {
            var culture = new CultureInfo(language);
            for (int number = 1; number < 2_000_000; number = number * 7 + 3)
            {
                yield return number.ToWords(culture);
                yield return DateTime.UnixEpoch.AddMinutes(number).Humanize(true, DateTime.UnixEpoch, culture);
            }
        }

        yield return new[] { "pump", "valve", "gauge" }.Humanize();
        yield return $"{"MCMXCIV".FromRoman()} {"valves".Singularize()}";
        yield return $"{1234d.ToMetric()} {DayOfWeek.Monday.Humanize()}";
        yield return ByteSize.Parse("1.5 GB").ToString();
    }
}
