using System.Text.RegularExpressions;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

public sealed partial class ManualTests
{
    private static readonly string Docs = Path.Combine(Repository.Root, "docs");
    private static readonly string Readme = Path.Combine(Repository.Root, "README.md");
    private static readonly string[] Pages = Directory.GetFiles(Docs, "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_relative_link_and_anchor_resolves()
    {
        var links = (
            from page in Pages.Concat([Readme, Path.Combine(Repository.Root, "CONTRIBUTING.md")])
            from link in RelativeLink().Matches(Prose(page))
            select (Page: page, Path: link.Groups["path"].Value, Anchor: link.Groups["anchor"].Value)
        ).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link =>
        {
            var target =
                link.Path.Length == 0 ? link.Page : Path.GetFullPath(link.Path, Path.GetDirectoryName(link.Page)!);
            Assert.True(Path.Exists(target), $"{link.Page} links to {target}, which does not exist.");
            if (link.Anchor.Length > 0)
            {
                Assert.Contains(link.Anchor, Anchors(target));
            }
        });
    }

    [Fact]
    public void Every_message_that_troubleshooting_quotes_is_in_the_source()
    {
        var source = string.Concat(
            Directory
                .GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        var messages = QuotedMessage().Matches(Prose(Path.Combine(Docs, "how-to", "troubleshooting.md")));

        Assert.NotEmpty(messages);
        Assert.All(messages.SelectMany(message => message.Groups[1].Value.Split('…')), part =>
            Assert.Contains(part, source, StringComparison.Ordinal)
        );
    }

    private static string Prose(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    /// <summary>The anchors that GitHub gives a page's headings.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        Heading()
            .Matches(Prose(page))
            .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?!\w+:)(?<path>[^)#\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex("^#+ (.+)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"^\| `([^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex QuotedMessage();
}
