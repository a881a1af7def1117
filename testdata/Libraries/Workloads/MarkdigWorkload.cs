using Markdig;
using Markdig.Renderers.Roundtrip;

namespace Libraries.Workloads;

internal static class MarkdigWorkload
{
    private const string Page = """
        # Shift *report*

        The **inlet** read `291` &deg;C, ~~not 292~~; see [the log](log.html "Log") and the note[^1].

        > 1. Open the valve.
        >    - [x] Check the flow
        >    - [ ] Check the <b>level</b>
        > 2. Close it.

        | Channel | Reading |
        | :------ | ------: |
        | A       | 2047    |

        ```csharp
        if (flux > limit) Trip();
        ```

        [^1]: Power is $P = m c \Delta T$.
        """;

    public static IEnumerable<string> Exercise()
    {
        MarkdownPipeline pipeline = new MarkdownPipelineBuilder().UseAdvancedExtensions().Build();
        yield return Markdown.ToHtml(Page, pipeline);
        yield return Markdown.ToPlainText(Page, pipeline);
        yield return Markdown.Normalize(Page);
    }

    /// <summary>A long page with deep nesting, other extensions, and a round trip that keeps the spacing.</summary>
    public static IEnumerable<string> Vary()
    {
        string nested = string.Concat(
            Enumerable.Range(0, 12).Select(depth => $"{new string(' ', 2 * depth)}- *a* :)\n")
        );
        string page =
            "---\ntitle: Log\n---\n" + string.Concat(Enumerable.Repeat($"{nested}\n\"Trip\" -- H~2~O\n===\n", 30));
        MarkdownPipeline pipeline = new MarkdownPipelineBuilder()
            .UseYamlFrontMatter()
            .UseEmojiAndSmiley()
            .UseSmartyPants()
            .UseEmphasisExtras()
            .Build();
        yield return Markdown.ToHtml(page, pipeline);

        var copy = new StringWriter();
        new RoundtripRenderer(copy).Write(Markdown.Parse(page, trackTrivia: true));
        yield return copy.ToString();
    }
}
