using Markdig;
using Markdig.Renderers.Roundtrip;
using Xunit;

namespace Pages.Tests;

/// <summary>
/// A suite as large as Markdig's own, with 3,800 cases, for the benchmarks to record. Each case builds its pipeline.
/// </summary>
public sealed class PageTests
{
    public static TheoryData<int> Seeds(int first, int count) => [.. Enumerable.Range(first, count)];

    [Theory]
    [MemberData(nameof(Seeds), 0, 1000)]
    public void Html_keeps_the_text(int seed) =>
        AssertKeepsText(seed, page => Markdown.ToHtml(page, new MarkdownPipelineBuilder().Build()));

    [Theory]
    [MemberData(nameof(Seeds), 1000, 1500)]
    public void Html_with_extensions_keeps_the_text(int seed) =>
        AssertKeepsText(seed, page => Markdown.ToHtml(page, Advanced().Build()));

    [Theory]
    [MemberData(nameof(Seeds), 2500, 300)]
    public void Typeset_html_keeps_the_text(int seed)
    {
        var pipeline = Advanced().UseSmartyPants().UseEmojiAndSmiley().UseBootstrap().UsePreciseSourceLocation();
        AssertKeepsText(seed, page => Markdown.ToHtml(page, pipeline.Build()));
    }

    [Theory]
    [MemberData(nameof(Seeds), 2800, 200)]
    public void Plain_text_keeps_the_text(int seed) =>
        AssertKeepsText(seed, page => Markdown.ToPlainText(page, Advanced().Build()));

    [Theory]
    [MemberData(nameof(Seeds), 3000, 300)]
    public void Normal_form_keeps_the_text(int seed) => AssertKeepsText(seed, page => Markdown.Normalize(page));

    [Theory]
    [MemberData(nameof(Seeds), 3300, 500)]
    public void A_round_trip_keeps_the_text(int seed) => AssertKeepsText(seed, RoundTrip);

    private static MarkdownPipelineBuilder Advanced() => new MarkdownPipelineBuilder().UseAdvancedExtensions();

    private static string RoundTrip(string page)
    {
        var copy = new StringWriter();
        new RoundtripRenderer(copy).Write(Markdown.Parse(page, trackTrivia: true));
        return copy.ToString();
    }

    private static void AssertKeepsText(int seed, Func<string, string> convert) =>
        Assert.Contains(RandomPage.LastWord, convert(new RandomPage(seed).Write()));
}
