using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli.Options;

/// <summary>The options of a command that reads profiles and lists their source lines.</summary>
internal sealed class ProfileInputs
{
    private const int DefaultTop = 10;

    private readonly Option<DecimalMark> decimalMark = CommonFlags.Decimal();
    private readonly Option<string[]> sources = CommonFlags.Sources();
    private readonly Option<long?> top = Flags.Count(
        "--top",
        $"The number of rows to print in each list (default {DefaultTop})."
    );

    public IEnumerable<Symbol> Symbols => [.. ScopeFlags.Create(), sources, top, decimalMark];

    /// <summary>Reads a profile, or a table that stands for one, with its number of demands if that is given.</summary>
    public SegmentTable Read(
        Invocation given,
        string path,
        long? demands = null,
        ProfileRole role = ProfileRole.Evidence
    )
    {
        given.Terminal.Progress($"Reading {path}");
        var options = new ReadOptions
        {
            Demands = demands,
            DecimalMark = given.Optional(decimalMark),
            Warn = given.Terminal.Warn,
        };
        var table = given.Profiles.Read(path, options, role);
        given.Terminal.Progress("Analysing");
        return table;
    }

    /// <summary>
    /// Reads profiles whose evidence adds up. Counting one twice would overstate the testing, so a path is refused if
    /// it repeats another, or the path <paramref name="alreadyRead"/>.
    /// </summary>
    public List<SegmentTable> ReadAll(
        Invocation given,
        IEnumerable<string> paths,
        string? alreadyRead = null,
        ProfileRole role = ProfileRole.Evidence
    )
    {
        HashSet<string> fullPaths = [];
        if (alreadyRead is not null)
        {
            fullPaths.Add(Path.GetFullPath(alreadyRead));
        }

        List<SegmentTable> tables = [];
        foreach (var path in paths)
        {
            var table = Read(given, path, role: role);
            var isNew = fullPaths.Add(Path.GetFullPath(path));
            if (!isNew)
            {
                throw new BadInputException(
                    $"{table.Name} is named twice, which would count its tests twice. Name it once."
                );
            }

            tables.Add(table);
        }

        return tables;
    }

    /// <summary>The source text of the profiles' code, for a result to quote.</summary>
    public SourceExcerpts Sources(Invocation given, params IEnumerable<SegmentTable?> tables) =>
        new(SourceFolders(given), tables);

    public string[] SourceFolders(Invocation given) => given.Repeated(sources);

    /// <summary>The number of rows to print in each list.</summary>
    public int Top(Invocation given)
    {
        var rows = given.Optional(top) ?? DefaultTop;
        return (int)Math.Min(int.MaxValue, rows);
    }
}
