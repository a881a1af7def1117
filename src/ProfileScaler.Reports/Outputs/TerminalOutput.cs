using Spectre.Console;
using Spectre.Console.Rendering;

namespace ProfileScaler.Reports.Outputs;

/// <summary>Prints a summary in at most 80 columns.</summary>
internal static class TerminalOutput
{
    private const int Width = 80;
    private const int Gap = 2;
    private const int NarrowestText = 12;

    public static void Write(IEnumerable<Part> parts, TextWriter output, bool colour)
    {
        var rendered = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(rendered),
                Ansi = colour ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = colour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = Width;
        foreach (var part in parts)
        {
            console.Write(new Rows(Render(part)));
            console.WriteLine();
        }

        output.WriteLine(
            string.Join(output.NewLine, rendered.ToString().Split('\n').Select(line => line.TrimEnd())).TrimEnd()
        );
    }

    private static IEnumerable<IRenderable> Render(Part part) =>
        part switch
        {
            Paragraph paragraph => [Plain(paragraph.Text, paragraph.Tone)],
            Facts facts => [Pairs([.. facts.Items.Select(item => new[] { item.Name, item.Value })])],
            Listing listing =>
            [
                Plain(listing.Title, listing.Tone == Tone.Plain ? Tone.Answer : listing.Tone),
                .. Tables(listing),
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };

    // Where the numbers leave too little room, each row stands alone, since a squeezed column would break them.
    private static IEnumerable<IRenderable> Tables(Listing listing)
    {
        int Needed(Column column, int index)
        {
            var widest = Widest(listing.Rows.Select(row => row.ElementAtOrDefault(index) ?? "").Append(column.Name));
            return Gap + (column.IsNumber ? widest : Math.Min(widest, NarrowestText));
        }

        return listing.Columns.Select(Needed).Sum() <= Width
            ? [Layout(listing.Columns, listing.Rows, headers: true)]
            : listing.Rows.SelectMany(row =>
                new IRenderable[]
                {
                    Pairs([.. listing.Columns.Zip(row, (column, cell) => new[] { column.Name, cell })]),
                    new Text(" "),
                }
            );
    }

    private static Padder Pairs(IReadOnlyList<string[]> rows) =>
        Layout([Column.Text(""), Column.Text("")], rows, headers: false);

    private static int Widest(IEnumerable<string> cells) =>
        cells.Select(cell => PlainText.Visible(cell).GetCellWidth()).DefaultIfEmpty().Max();

    private static Padder Layout(IReadOnlyList<Column> columns, IReadOnlyList<string[]> rows, bool headers)
    {
        var table = new Table { Border = TableBorder.None, ShowHeaders = headers };
        foreach (var (index, column) in columns.Index())
        {
            table.AddColumn(
                new TableColumn(Plain(column.Name, Tone.Aside))
                {
                    Alignment = column.IsNumber ? Justify.Right : Justify.Left,
                    NoWrap =
                        column.IsNumber
                        || (
                            !headers
                            && index == 0
                            && Widest(rows.Select(row => row[0])) <= Width - (2 * (Gap + NarrowestText))
                        ),
                    Padding = new Padding(0, 0, Gap, 0),
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => Plain(cell, Tone.Plain)));
        }

        return new Padder(table, new Padding(Gap, 0, 0, 0));
    }

    private static Text Plain(string text, Tone tone) =>
        new(
            PlainText.Visible(text),
            tone switch
            {
                Tone.Answer => new Style(decoration: Decoration.Bold),
                Tone.Alarm => new Style(Color.Red, decoration: Decoration.Bold),
                Tone.Aside => new Style(decoration: Decoration.Dim),
                _ => Style.Plain,
            }
        );
}
