using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ProfileScaler.Profiles;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Runs a suite plainly, under ProfileScaler and under coverlet, and checks that each did its work.</summary>
internal sealed partial class WaysOfTesting
{
    private static readonly (string, string) InEnglish = ("DOTNET_CLI_UI_LANGUAGE", "en");

    private readonly OwnSuite suite;
    private readonly string cache;
    private readonly string profile;
    private readonly string coverage;
    private readonly Variant ours;
    private readonly Variant coverlet;

    public WaysOfTesting(OwnSuite suite, ProfileScalerCli cli, ScratchFolder scratch)
    {
        this.suite = suite;
        (cache, profile, coverage) = (scratch["cache"], scratch["test.psprof"], scratch["coverage"]);
        var plain = new Variant("dotnet test", ["dotnet", "test", suite.Project], [InEnglish]);
        ours = new Variant(
            "ProfileScaler",
            ["dotnet", cli.AssemblyPath, "test", suite.Project, "--out", profile],
            [InEnglish, ("PROFILESCALER_CACHE", cache)]
        );
        coverlet = new Variant(
            "coverlet",
            [.. plain.Command, "--collect", "XPlat Code Coverage", "--results-directory", coverage],
            [InEnglish]
        );
        All = [plain, ours, coverlet];
    }

    /// <summary>The plain way comes first.</summary>
    public Variant[] All { get; }

    /// <summary>The number of tests that the last run passed.</summary>
    public long PassedTests { get; private set; }

    /// <summary>One turn of one way. Each sample's checksum is the number of tests that passed.</summary>
    public Sample[] Measure(Variant way)
    {
        // The other ways' edits have been built, and so are new to the cache in any case.
        var isOurs = way == ours;
        if (isOurs && Directory.Exists(cache))
        {
            Directory.Delete(cache, recursive: true);
        }

        var first = Run(way, "Seconds for a first run, with an empty cache");

        // Only ProfileScaler keeps anything from one run to the next, so the others need not run twice.
        const string Later = "Seconds for a later run";
        var later = isOurs ? Run(way, Later) : first with { Measure = Later };

        suite.Edit();
        var edited = Run(way, "Seconds for a run after an edit, with its build");
        if (first.Checksum != edited.Checksum || later.Checksum != edited.Checksum)
        {
            throw new ToolFailedException($"{way.Name} passed more tests in one run than in another.");
        }

        return [first, later, edited];
    }

    [GeneratedRegex(@"Passed!\s+- Failed:\s+0, Passed:\s+(?<passed>[1-9]\d*),")]
    private static partial Regex Summary();

    private static void RequireAllLibraries(string tool, IEnumerable<string?> covered)
    {
        var missing = OwnSuite.Libraries.Except(covered).FirstOrDefault();
        if (missing is not null)
        {
            throw new ToolFailedException($"{tool} recorded nothing of {missing}.");
        }
    }

    private Sample Run(Variant way, string measure)
    {
        var run = way.Run();
        var summary = Summary().Match(run.Output);
        if (!summary.Success)
        {
            throw new ToolFailedException($"{way.Name} did not say that the tests passed:\n{run.Output}");
        }

        PassedTests = long.Parse(summary.Groups["passed"].Value, CultureInfo.InvariantCulture);
        if (way == ours)
        {
            CheckProfile();
        }
        else if (way == coverlet)
        {
            CheckCoverage();
        }

        return new Sample(measure, run.Seconds, Checksum: summary.Groups["passed"].Value);
    }

    private void CheckProfile()
    {
        var recorded = ProfileFile.Read(profile);
        File.Delete(profile);
        if (recorded.Demands != PassedTests)
        {
            throw new ToolFailedException($"The profile has {recorded.Demands} demands, for {PassedTests} tests.");
        }

        var ran = recorded.Assemblies.Where(build => build.Counts.Any(count => count > 0));
        RequireAllLibraries(ours.Name, ran.Select(build => build.Map.Name));
    }

    private void CheckCoverage()
    {
        var reports = Directory.GetFiles(coverage, "coverage.cobertura.xml", SearchOption.AllDirectories);
        var packages = reports.SelectMany(report => XElement.Load(report).Descendants("package")).ToList();
        Directory.Delete(coverage, recursive: true);

        var ran = packages.Where(package => (double?)package.Attribute("line-rate") > 0);
        RequireAllLibraries(coverlet.Name, ran.Select(package => (string?)package.Attribute("name")));
    }
}
