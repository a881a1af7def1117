using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli.Options;

/// <summary>The options of a command that reads profiles and lists their source lines.</summary>
internal sealed class ProfileInputs
{
    private const int DefaultTop = 10;

    private readonly Option<DecimalMark> decimalMark = Flags.Decimal();
    private readonly Option<string[]> sources = Flags.Sources();
    private readonly Option<long?> top = Flags.Count(
        "--top",
        $"The number of rows to print in each list (default {DefaultTop})."
    );

    public IEnumerable<Symbol> Symbols => [sources, top, decimalMark];

    public SegmentTable Read(Invocation given, string path, long? demands = null)
    {
        given.Terminal.Progress($"Reading {path}");
        var table = SegmentTable.Read(
            path,
            new ReadOptions
            {
                Demands = demands,
                DecimalMark = given.Find(decimalMark),
                Warn = given.Terminal.Warn,
            }
        );
        given.Terminal.Progress("Analysing");
        return table;
    }

    /// <summary>Reads profiles whose evidence adds up, so that none may be named twice.</summary>
    public List<SegmentTable> ReadAll(Invocation given, IEnumerable<string> paths, string? besides = null)
    {
        var seen = new HashSet<string>(besides is null ? [] : [Path.GetFullPath(besides)]);
        return
        [
            .. paths
                .Select(path => (Table: Read(given, path), IsNew: seen.Add(Path.GetFullPath(path))))
                .Select(entry =>
                    entry.IsNew
                        ? entry.Table
                        : throw new BadInputException(
                            $"{entry.Table.Name} is named twice, which would count its tests twice. Name it once."
                        )
                ),
        ];
    }

    public SourceExcerpts Sources(Invocation given, params IEnumerable<SegmentTable?> tables) =>
        new(given.All(sources), tables);

    public string[] SourceFolders(Invocation given) => given.All(sources);

    public int Top(Invocation given) => (int)Math.Min(int.MaxValue, given.Find(top) ?? DefaultTop);
}
