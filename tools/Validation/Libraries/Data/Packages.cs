using System.Formats.Tar;
using System.IO.Compression;
using ProfileScaler.Tools;

namespace Validation.Libraries.Data;

/// <summary>Restores pinned packages through the ordinary clients, into a folder that git ignores.</summary>
internal static class Packages
{
    private static readonly string[] BestFrameworkFirst =
    [
        "net10.0",
        "net8.0",
        "net6.0",
        "netstandard2.1",
        "netstandard2.0",
        "netstandard1.0",
        "dotnet",
    ];

    private static string Folder =>
        Directory.CreateDirectory(Repository.PathOf("artifacts/validation/packages")).FullName;

    /// <summary>The wanted files of an npm package, given as name@version. Nothing is installed or run.</summary>
    public static IEnumerable<(string Name, string Text)> NpmFiles(string package, Func<string, bool> isWanted)
    {
        string archive = Path.Combine(Folder, $"{package.TrimStart('@').Replace('/', '-').Replace('@', '-')}.tgz");
        if (!File.Exists(archive))
        {
            string npm = OperatingSystem.IsWindows() ? "npm.cmd" : "npm";
            ChildProcess.Run(npm, "pack", package, "--silent", "--pack-destination", Folder);
        }

        using var entries = new TarReader(new GZipStream(File.OpenRead(archive), CompressionMode.Decompress));
        while (entries.GetNextEntry() is TarEntry entry)
        {
            if (entry.DataStream is not null && isWanted(entry.Name))
            {
                using var content = new StreamReader(entry.DataStream, leaveOpen: true);
                yield return (entry.Name, content.ReadToEnd());
            }
        }
    }

    /// <summary>The path of the assembly in a NuGet package of the same name.</summary>
    public static string Assembly(string package, string version)
    {
        string builds = Path.Combine(Folder, package.ToLowerInvariant(), version, "lib");
        if (!Directory.Exists(builds))
        {
            Restore(package, version);
        }

        return BestFrameworkFirst.Select(each => Path.Combine(builds, each, $"{package}.dll")).First(File.Exists);
    }

    private static void Restore(string package, string version)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(
            scratch["Restore.csproj"],
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework><NuGetAudit>false</NuGetAudit></PropertyGroup>
              <ItemGroup><PackageDownload Include="{package}" Version="[{version}]" /></ItemGroup>
            </Project>
            """
        );
        ChildProcess.Run("dotnet", "restore", scratch["Restore.csproj"], "--packages", Folder, "-nodeReuse:false");
    }
}
