using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

/// <summary>The <c>profilescaler</c> package, packed and installed outside the checkout, once for all classes in <see cref="WithInstalledTool"/>.</summary>
public sealed class InstalledTool : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public InstalledTool()
    {
        // Its own artifacts path keeps the build away from the files that these tests run from. A build node that stayed alive would hold the output pipe open.
        Outcome
            .OfDotnet(
                "pack",
                Path.Combine(Repository.Root, "ProfileScaler.sln"),
                "--output",
                scratch["packages"],
                "--artifacts-path",
                scratch["build"],
                "-p:ThisPlatformOnly=true",
                "-nodeReuse:false"
            )
            .Succeeded();
        Directory.Delete(scratch["build"], recursive: true);

        var onlySource = new XElement(
            "packageSources",
            new XElement("clear"),
            new XElement("add", new XAttribute("key", "packed"), new XAttribute("value", scratch["packages"]))
        );
        var config = scratch.Write("nuget.config", new XElement("configuration", onlySource).ToString());
        Outcome
            .OfDotnet("tool", "install", "profilescaler", "--tool-path", scratch["tool"], "--configfile", config)
            .Succeeded();
    }

    /// <summary>The folder of all the packages: the tool's and the libraries'.</summary>
    internal string Packages => scratch["packages"];

    /// <summary>Where the package's files were unpacked.</summary>
    internal string Folder =>
        Path.GetDirectoryName(
            Directory.GetFiles(scratch["tool"], "profilescaler.dll", SearchOption.AllDirectories)[0]
        )!;

    public void Dispose() => scratch.Dispose();

    internal Outcome Run(ScratchFolder workingFolder, params string[] arguments) =>
        Outcome.Of(
            new ProcessStartInfo(
                scratch[OperatingSystem.IsWindows() ? "tool/profilescaler.exe" : "tool/profilescaler"],
                arguments
            )
            {
                WorkingDirectory = workingFolder.Root,

                // A tool's launcher finds .NET by itself only where it is installed for the whole machine.
                Environment =
                {
                    ["DOTNET_ROOT"] = Path.GetFullPath(
                        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")
                    ),
                },
            }
        );
}

[CollectionDefinition]
public sealed class WithInstalledTool : ICollectionFixture<InstalledTool>;
