namespace Pages.Tests;

/// <summary>
/// Writes a short Markdown page of a few kinds of block and inline. A seed always gives the same page.
/// </summary>
internal sealed class RandomPage(int seed)
{
    /// <summary>A word that every page holds as plain text, in a paragraph of its own.</summary>
    public const string LastWord = "Finished";

    // In these patterns, § stands for a line of inline text and ¶ for another block.
    private static readonly string[] Blocks =
    [
        "§",
        "§\n§",
        "§  \n§\\\n§",
        "# §",
        "### § ###",
        "## § {#named .wide size=2}",
        "§\n===",
        "§\n---",
        "* * *",
        "> ¶",
        "> §\n§",
        "> [!NOTE]\n> §",
        "- ¶\n- §",
        "* §\n\n* ¶",
        "- [x] §\n- [ ] §",
        "1. ¶\n2. §",
        "7) §\n8) §",
        "a. §\nb. §",
        "iv. §\nv. §",
        "    flow = 3;\n\n\tlevel = 4;",
        "```csharp\nif (a < b) Trip();\n```",
        "~~~ text wide\n§\n~~~",
        "```mermaid\ngraph TD\n```",
        "<div class=\"box\">\n§\n</div>",
        "<!-- § -->",
        "<pre>\n§\n</pre>",
        "<?note § ?>",
        "| A | B |\n| :- | -: |\n| § | § |",
        "A | B | C\n- | :-: | -\n§ | §",
        "+---+---+\n| A | B |\n+===+===+\n| 1 | 2 |\n+---+---+\n| wide  |\n+-------+",
        "Term\n:   §",
        "::: warning\n§\n:::",
        "^^^\n§\n^^^ A caption",
        "^^ §",
        "$$\nP = m c\n$$",
        "[log] and [the log][log]\n\n[log]: /log \"The log\"",
        "See[^1] §\n\n[^1]: §",
        "*[PWR]: Pressurised-water reactor\n\nThe PWR §",
    ];

    // In these, § stands for more inline text.
    private static readonly string[] Inlines =
    [
        "*§*",
        "_§_",
        "**§**",
        "***§** open*",
        "~~§~~",
        "H~2~O and 2^10^",
        "==§== ++new++",
        "\"\"§\"\"",
        "::§::",
        "`code`",
        "`` a ` b ``",
        "[§](/page)",
        "[§](<a page> 'Title')",
        "[§](/a(b)?q=é&r \"T\"){.out}",
        "[§] [unknown]",
        "![§](chart.png)",
        "![clip](clip.mp4)",
        "<https://example.org/a>",
        "<desk@example.org>",
        "www.example.org/a_b.",
        "https://example.org/(a)",
        "<b class='x'>§</b>",
        "&deg; &#176; &#xB0; &unknown;",
        "\\* \\[ \\a",
        "$a_1 + b$",
        "\"§\" -- 'so' ... <<far>>",
        ":smile: :)",
    ];

    private static readonly string[] Words = ["valve", "flow", "3 < 4", "level & trip", "Größe", "温度", "a_b", "2*3"];

    private readonly Random random = new(seed);

    public string Write()
    {
        var blocks = Enumerable.Range(0, random.Next(1, 4)).Select(_ => Block(depth: 2));
        return string.Join("\n\n", blocks.Append(LastWord)) + "\n";
    }

    private string Block(int depth)
    {
        string pattern = depth == 0 ? "§" : Pick(Blocks);
        var lines = pattern.Split('\n').Select(line => Fill(line, depth));
        return string.Join('\n', lines);
    }

    private string Fill(string line, int depth)
    {
        if (!line.EndsWith('¶'))
        {
            return WithText(line, depth: 2);
        }

        // The later lines of an inner block repeat a quotation's mark, and are indented under a list's.
        string mark = line[..^1];
        string margin = mark.StartsWith('>') ? mark : new string(' ', mark.Length);
        return mark + Block(depth - 1).Replace("\n", "\n" + margin);
    }

    private string WithText(string pattern, int depth) =>
        pattern.Split('§').Aggregate((before, after) => before + Text(depth) + after);

    private string Text(int depth) =>
        depth == 0 || random.Next(2) == 0 ? Pick(Words) : $"{Pick(Words)} {WithText(Pick(Inlines), depth - 1)}";

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];
}
