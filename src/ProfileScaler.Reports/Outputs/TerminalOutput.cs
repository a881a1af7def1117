using Spectre.Console;
using Spectre.Console.Rendering;

namespace ProfileScaler.Reports.Outputs;

/// <summary>Prints a summary in lines of at most 80 characters, with a blank line between its parts.</summary>
internal static class TerminalOutput
{
    private const int Width = 80;

    /// <summary>The space between a table's columns, which is also the table's indent.</summary>
    private const int Gap = 2;

    /// <summary>A column of text is not worth reading if it is wrapped to less than this width.</summary>
    private const int NarrowestText = 12;

    /// <summary>The widest name that still leaves room for its value on the same line.</summary>
    private const int WidestUnwrappedName = Width - (2 * (Gap + NarrowestText));

    public static void Write(IEnumerable<Part> parts, TextWriter output, bool colour)
    {
        var rendered = new StringWriter();
        var console = CreateConsole(rendered, colour);
        foreach (var part in parts)
        {
            console.Write(new Rows(Render(part)));
            console.WriteLine();
        }

        // Spectre.Console pads the lines of a table with spaces, which are of no use at the end of a line.
        var lines = rendered.ToString().Split('\n').Select(line => line.TrimEnd());
        output.WriteLine(string.Join(output.NewLine, lines).TrimEnd());
    }

    private static IAnsiConsole CreateConsole(TextWriter destination, bool colour)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(destination),
            Ansi = colour ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = colour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,

            // The enrichers would change these settings when they detect a build server.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        console.Profile.Width = Width;
        return console;
    }

    private static List<IRenderable> Render(Part part) =>
        part switch
        {
            Paragraph paragraph => [StyledText(paragraph.Text, paragraph.Tone)],
            Facts facts => [NamesAndValues(facts.Items)],
            Listing listing => RenderListing(listing),
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };

    private static List<IRenderable> RenderListing(Listing listing)
    {
        var titleTone = listing.Tone == Tone.Plain ? Tone.Answer : listing.Tone;
        List<IRenderable> blocks = [StyledText(listing.Title, titleTone)];
        if (NarrowestWidth(listing) <= Width)
        {
            blocks.Add(TableWithHeaders(listing));
            return blocks;
        }

        // Squeezing the columns would break numbers across lines, so each row becomes a list of its own.
        var columnNames = listing.Columns.Select(column => column.Name).ToList();
        foreach (var row in listing.Rows)
        {
            blocks.Add(NamesAndValues([.. columnNames.Zip(row)]));
            blocks.Add(new Text(" "));
        }

        return blocks;
    }

    /// <summary>The width that a table needs if its text is wrapped and its numbers are not.</summary>
    private static int NarrowestWidth(Listing listing)
    {
        var total = 0;
        foreach (var (index, column) in listing.Columns.Index())
        {
            var cells = listing.Rows.Select(row => row.ElementAtOrDefault(index) ?? "");
            var widest = Widest(cells.Append(column.Name));
            var needed = column.IsNumber ? widest : Math.Min(widest, NarrowestText);
            total += Gap + needed;
        }

        return total;
    }

    private static int Widest(IEnumerable<string> cells)
    {
        var widths = cells.Select(cell => PlainText.Visible(cell).GetCellWidth());
        return widths.DefaultIfEmpty(0).Max();
    }

    private static Padder TableWithHeaders(Listing listing)
    {
        var table = new Table { Border = TableBorder.None, ShowHeaders = true };
        foreach (var column in listing.Columns)
        {
            AddColumn(table, column, mayWrap: !column.IsNumber);
        }

        foreach (var row in listing.Rows)
        {
            AddRow(table, row);
        }

        return Indented(table);
    }

    private static Padder NamesAndValues(IReadOnlyList<(string Name, string Value)> items)
    {
        var widestName = Widest(items.Select(item => item.Name));
        var table = new Table { Border = TableBorder.None, ShowHeaders = false };
        AddColumn(table, Column.Text(""), mayWrap: widestName > WidestUnwrappedName);
        AddColumn(table, Column.Text(""), mayWrap: true);
        foreach (var (name, value) in items)
        {
            AddRow(table, [name, value]);
        }

        return Indented(table);
    }

    private static void AddColumn(Table table, Column column, bool mayWrap) =>
        table.AddColumn(
            new TableColumn(StyledText(column.Name, Tone.Aside))
            {
                Alignment = column.IsNumber ? Justify.Right : Justify.Left,
                NoWrap = !mayWrap,
                Padding = new Padding(left: 0, top: 0, right: Gap, bottom: 0),
            }
        );

    private static void AddRow(Table table, string[] cells) =>
        table.AddRow(cells.Select(cell => StyledText(cell, Tone.Plain)));

    private static Padder Indented(Table table) => new(table, new Padding(left: Gap, top: 0, right: 0, bottom: 0));

    private static Text StyledText(string text, Tone tone) => new(PlainText.Visible(text), StyleOf(tone));

    private static Style StyleOf(Tone tone) =>
        tone switch
        {
            Tone.Answer => new Style(decoration: Decoration.Bold),
            Tone.Alarm => new Style(Color.Red, decoration: Decoration.Bold),
            Tone.Aside => new Style(decoration: Decoration.Dim),
            _ => Style.Plain,
        };
}
