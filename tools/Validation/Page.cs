using ProfileScaler.Tools;

namespace Validation;

/// <summary>Writes the plots, and each table between its pair of comments in the page. The prose stays as it is.</summary>
internal static class Page
{
    public const string Location = "docs/explanation/validation.md";

    public static void Update(Findings[] samples)
    {
        string page = Fill(File.ReadAllText(Repository.PathOf(Location)), "failures", Tables.Failures(samples));
        foreach (Findings findings in samples)
        {
            page = Fill(page, $"{findings.Sample} bounds", Tables.Bounds(findings));
            page = Fill(page, $"{findings.Sample} mix", Tables.Mix(findings));
            page = Fill(page, $"{findings.Sample} faults", Tables.Faults(findings));
        }

        Write(Location, page);
        foreach (Findings findings in samples)
        {
            Write($"docs/images/validation-{findings.Sample.ToLowerInvariant()}.svg", $"{GrowthPlot.Draw(findings)}\n");
        }
    }

    /// <summary>Writes named tables into the page.</summary>
    public static void Update(IEnumerable<(string Name, string Table)> tables)
    {
        string page = File.ReadAllText(Repository.PathOf(Location));
        foreach ((string name, string table) in tables)
        {
            page = Fill(page, name, table);
        }

        Write(Location, page);
    }

    private static string Fill(string page, string name, string table)
    {
        string start = $"<!-- {name} -->";
        string end = $"<!-- end of {name} -->";
        return page.Split([start, end], StringSplitOptions.None) is [string before, _, string after]
            ? $"{before}{start}\n\n{table}\n\n{end}{after}"
            : throw new ToolFailedException($"The page must hold {start} and {end} once each.");
    }

    private static void Write(string path, string text) =>
        File.WriteAllText(Repository.PathOf(path), text.ReplaceLineEndings("\n"));
}
