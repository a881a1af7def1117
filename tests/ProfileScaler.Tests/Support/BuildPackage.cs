using System.Diagnostics;
using System.Reflection;
using System.Xml.Linq;
using ProfileScaler.Cli;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Support.BuildPackage))]

namespace ProfileScaler.Tests.Support;

/// <summary>
/// The package ProfileScaler.Build, packed from the tests' own build into a local feed, once when first needed. Each
/// run gives it a version of its own, so that NuGet's cache can hold no stale copy.
/// </summary>
public sealed class BuildPackage : IDisposable
{
    private const string Id = "ProfileScaler.Build";

    private readonly string version = $"0.0.0-test{Guid.NewGuid().ToString("N")[..12]}";
    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> feed;

    public BuildPackage() => feed = new(Pack);

    internal string File => Path.Combine(feed.Value, $"{Id}.{version}.nupkg");

    public void Dispose()
    {
        if (feed.IsValueCreated)
        {
            DeleteFromCache();
        }

        scratch.Dispose();
    }

    /// <summary>Runs <c>dotnet publish</c> in a folder, and leaves no build process behind.</summary>
    internal static Outcome Publish(string workingFolder, params string[] arguments)
    {
        BuildsProgramsAttribute.RequireOnCurrentTest();
        var command = new ProcessStartInfo("dotnet", ["publish", "-nodeReuse:false", .. arguments]);
        command.WorkingDirectory = workingFolder;
        return Outcome.Of(command);
    }

    /// <summary>Adds the package and its feed to a project file, which must be outside the checkout.</summary>
    internal void AddTo(string projectFile)
    {
        var reference = new XElement(
            "PackageReference",
            new XAttribute("Include", Id),
            new XAttribute("Version", version),
            new XAttribute("PrivateAssets", "all")
        );
        var project = XElement.Load(projectFile);
        project.Add(new XElement("PropertyGroup", new XElement("RestoreAdditionalProjectSources", feed.Value)));
        project.Add(new XElement("ItemGroup", reference));
        project.Save(projectFile);
    }

    private string Pack()
    {
        var configuration = typeof(Tool).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string[] settings = [$"-p:PackageVersion={version}", $"-p:NuspecOutputPath={scratch["nuspec"]}"];
        var project = Path.Combine(Repository.Root, "src", Id);
        string[] pack = ["pack", project, "--no-build", "-c", configuration, "-o", scratch["feed"], "-nodeReuse:false"];
        Outcome.OfDotnet([.. pack, .. settings]).Succeeded();
        return scratch["feed"];
    }

    private void DeleteFromCache()
    {
        var listed = Outcome.OfDotnet("nuget", "locals", "global-packages", "--list", "--force-english-output");
        var cache = listed.Succeeded().Output.Split("global-packages:")[1].Trim();
        var unpacked = Path.Combine(cache, Id.ToLowerInvariant(), version);
        if (Directory.Exists(unpacked))
        {
            Directory.Delete(unpacked, recursive: true);
        }
    }
}
