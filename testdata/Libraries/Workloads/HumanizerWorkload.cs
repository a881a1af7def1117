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
}
