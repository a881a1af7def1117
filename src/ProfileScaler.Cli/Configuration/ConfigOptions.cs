using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Cli.Configuration;

/// <summary>
/// The options <c>--config</c> and <c>--no-config</c>, and the search for a file if neither is given.
/// </summary>
internal sealed class ConfigOptions
{
    private const string FileName = "profilescaler.json";

    private readonly Option<string?> file = Flags.Optional(
        "--config",
        "FILE",
        $"Take settings from this file, not from the nearest {FileName}."
    );
    private readonly Option<bool> none = Flags.Switch("--no-config", $"Ignore {FileName}.");

    public IEnumerable<Option> Options => [file, none];

    /// <summary>The file to use, or null if there is none.</summary>
    /// <param name="values">The command line.</param>
    /// <param name="startFolder">Where the search starts, or null for no search.</param>
    public string? ChooseFile(OptionValues values, string? startFolder)
    {
        var named = values.Of(file);
        var isIgnored = values.Of(none);
        if (named is not null && isIgnored)
        {
            throw new BadInputException($"Give either {file.Name} FILE or {none.Name}.");
        }

        if (named is not null || isIgnored || startFolder is null)
        {
            return named;
        }

        return Search(startFolder);
    }

    /// <summary>
    /// Walks up as far as the repository's root. Outside a repository, as in many container builds, it goes to the top.
    /// </summary>
    private static string? Search(string startFolder)
    {
        foreach (var folder in Paths.FoldersAbove(startFolder).Prepend(startFolder))
        {
            var found = FileIn(folder);

            // In a worktree or a submodule, .git is a file.
            var isRepositoryRoot = Path.Exists(Path.Combine(folder, ".git"));
            if (found is not null || isRepositoryRoot)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>The name may be in any case, or a file that holds on Windows would be passed over on Linux.</summary>
    private static string? FileIn(string folder)
    {
        var usual = Path.Combine(folder, FileName);
        if (File.Exists(usual))
        {
            return usual;
        }

        var inAnyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = 0 };
        return Directory.EnumerateFiles(folder, FileName, inAnyCase).Order(StringComparer.Ordinal).FirstOrDefault();
    }
}
