using System.Diagnostics;
using System.Text;
using Microsoft.Build.Locator;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Source.Projects;

/// <summary>
/// Runs the MSBuild of the SDK that a project's <c>global.json</c> selects. It gets a process of its own,
/// since that SDK can need another runtime than this tool's.
/// </summary>
internal static class MSBuild
{
    private const int MostErrorsShown = 5;

    /// <summary>The locator changes the state of the whole process while it looks, so threads take turns.</summary>
    private static readonly Lock Locating = new();

    /// <summary>Returns MSBuild's standard output.</summary>
    /// <exception cref="BadInputException">There is no SDK, or the build fails.</exception>
    public static string Run(string project, IEnumerable<string> arguments, CancellationToken cancellation) =>
        RunFor(project, entry: project, arguments, cancellation);

    /// <summary>Runs another file on a project's behalf: in the project's folder, and with its SDK.</summary>
    /// <exception cref="BadInputException">There is no SDK, or the build fails.</exception>
    public static string RunFor(
        string project,
        string entry,
        IEnumerable<string> arguments,
        CancellationToken cancellation
    )
    {
        var folder = Path.GetDirectoryName(project)!;
        var command = new ProcessStartInfo(
            DotnetHost(folder),
            ["msbuild", entry, "-nologo", "-verbosity:quiet", "-nodeReuse:false", .. arguments]
        )
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        using var process = Process.Start(command)!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw Failure(project, $"{errors.Result}\n{output}");
        }

        return output;
    }

    /// <summary>The <c>dotnet</c> executable of the SDK that serves a folder.</summary>
    public static string DotnetHost(string folder)
    {
        const string Fix =
            "Install the SDK that its global.json asks for, or build it yourself and name the output folder.";
        try
        {
            using var turn = Locating.EnterScope();
            var query = new VisualStudioInstanceQueryOptions
            {
                DiscoveryTypes = DiscoveryType.DotNetSdk,
                WorkingDirectory = folder,
                AllowAllRuntimeVersions = true,
            };
            var sdk = MSBuildLocator.QueryVisualStudioInstances(query).FirstOrDefault()
                ?? throw new BadInputException($"No .NET SDK was found for {folder}. {Fix}");

            // An SDK lies at sdk/VERSION beside the executable.
            return Path.GetFullPath(
                Path.Combine(sdk.MSBuildPath, "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")
            );
        }
        catch (InvalidOperationException cause)
        {
            throw new BadInputException($"No .NET SDK was found for {folder}. {Fix}", cause);
        }
    }

    /// <summary>The files from which MSBuild takes further arguments when it is run on a project or solution.</summary>
    public static List<string> ResponseFiles(string project)
    {
        var beside = Path.Combine(Path.GetDirectoryName(project)!, "MSBuild.rsp");
        var above = Paths.FoldersAbove(project).Select(folder => Path.Combine(folder, "Directory.Build.rsp"));
        return [.. above.Where(File.Exists).Take(1).Append(beside).Where(File.Exists)];
    }

    /// <summary>A property for MSBuild's command line, where a comma or semicolon would start another.</summary>
    public static string Property(string name, string value) => $"-property:{name}={Escape(value)}";

    /// <summary>Writes the characters that MSBuild would interpret as its escapes, of which % is the mark.</summary>
    public static string Escape(string value) =>
        value
            .Replace("%", "%25", StringComparison.Ordinal)
            .Replace(",", "%2C", StringComparison.Ordinal)
            .Replace(";", "%3B", StringComparison.Ordinal);

    private static BadInputException Failure(string project, string log)
    {
        var lines = log.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .ToList();
        var errors = lines.FindAll(line => line.Contains("error ", StringComparison.Ordinal));
        var shown = (errors.Count > 0 ? errors : lines).Take(MostErrorsShown);
        return new BadInputException($"{project} does not build. Mend it, then try again.\n{string.Join('\n', shown)}");
    }
}
