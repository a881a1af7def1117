using System.Diagnostics;
using System.IO.Compression;
using System.Xml.Linq;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

[Collection(typeof(WithInstalledTool))]
[BuildsPrograms]
public sealed class LibraryPackageTests(InstalledTool tool)
{
    [Fact]
    public void Each_library_has_its_documentation_and_depends_on_the_exact_version_of_the_others()
    {
        var version = typeof(ProfileScaler.Input.BadInputException).Assembly.GetName().Version!.ToString(3);
        List<string?> ranges = [];
        foreach (
            var library in Directory
                .GetDirectories(Path.Combine(Repository.Root, "src"))
                .Select(Path.GetFileName)
                .Where(name => name is not ("ProfileScaler.Cli" or "ProfileScaler.Build"))
        )
        {
            using var package = ZipFile.OpenRead(Path.Combine(tool.Packages, $"{library}.{version}.nupkg"));
            Assert.Contains(package.Entries, entry => entry.Name == $"{library}.xml");
            Assert.Contains(package.Entries, entry => entry.Name == "libraries.md");
            ranges.AddRange(
                XElement
                    .Load(package.GetEntry($"{library}.nuspec")!.Open())
                    .Descendants()
                    .Where(element =>
                        element.Attribute("id")?.Value.StartsWith("ProfileScaler.", StringComparison.Ordinal) == true
                    )
                    .Select(element => element.Attribute("version")?.Value)
            );
        }

        Assert.Equal($"[{version}]", Assert.Single(ranges.Distinct()));
    }

    [Fact]
    public void The_manuals_example_builds_and_runs_outside_the_checkout()
    {
        using var scratch = new ScratchFolder();
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "reference", "libraries.md"));
        scratch.Write("Program.cs", page.Split("```csharp")[1].Split("```")[0]);
        File.Copy(Path.Combine(Repository.Root, "Directory.Build.targets"), scratch["Directory.Build.targets"]);

        // Other packages come from the machine's cache, which these freshly packed ones must not enter.
        var cache = Outcome
            .OfDotnet("nuget", "locals", "global-packages", "--list", "--force-english-output")
            .Succeeded()
            .Output.Split("global-packages:")[1]
            .Trim();
        scratch.Write(
            "Example.csproj",
            new XElement(
                "Project",
                new XAttribute("Sdk", "Microsoft.NET.Sdk"),
                new XElement(
                    "PropertyGroup",
                    new XElement("OutputType", "Exe"),
                    new XElement("TargetFramework", "net10.0"),
                    new XElement("ImplicitUsings", "enable"),
                    new XElement("InvariantGlobalization", true),
                    new XElement("NuGetAudit", false),
                    new XElement("RestoreSources", $"{tool.Packages};{cache}"),
                    new XElement("RestoreFallbackFolders", cache),
                    new XElement("RestorePackagesPath", scratch["obj/packages"])
                ),
                new XElement(
                    "ItemGroup",
                    new XElement(
                        "PackageReference",
                        new XAttribute("Include", "ProfileScaler.Scaling"),
                        new XAttribute("Version", "*")
                    )
                )
            ).ToString()
        );
        Outcome
            .OfDotnet("build", scratch["Example.csproj"], "--output", scratch["bin"], "-nodeReuse:false")
            .Succeeded();

        var test = scratch.Write("test.csv", "segment,length,rate\na,10,2\nb,30,1\n");
        var field = scratch.Write("field.csv", "segment,length,rate\na,10,4\nb,30,3\n");
        var outcome = Outcome.Of(new ProcessStartInfo("dotnet", [scratch["bin/Example.dll"], test, field])).Succeeded();

        // (10 * 4/2 + 30 * 3/1) / 40, and ln 0.01 / ln 0.999 = 4602.9.
        Assert.Equal("Scale factor: 2.75 Tests for 1e-3 at 99%: 4603", outcome.Unwrapped);
    }
}
