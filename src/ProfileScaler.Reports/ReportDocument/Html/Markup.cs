using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>HTML that is safe to put in a page. The only way to make some escapes everything put into it that is not markup already.</summary>
internal sealed record Markup(string Text)
{
    public static Markup Empty { get; } = new("");

    public static Markup Of(Builder template) => new(template.ToString());

    public static Markup Join(IEnumerable<Markup> parts) => new(string.Concat(parts.Select(part => part.Text)));

    /// <summary>Text that links to a place in the page, if there is one.</summary>
    public static Markup Link(string? href, string text) =>
        href is null ? Of($"{text}") : Of($"""<a href="{href}">{text}</a>""");

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder html = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string literal) => html.Append(literal);

        public void AppendFormatted(Markup markup) => html.Append(markup.Text);

        public void AppendFormatted(IEnumerable<Markup> parts) => html.AppendJoin("", parts.Select(part => part.Text));

        public void AppendFormatted(string? text) =>
            html.Append(
                WebUtility.HtmlEncode(
                    text is null || !text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? text : PlainText.Visible(text)
                )
            );

        public void AppendFormatted(double number, string format = "0.#") =>
            html.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => html.ToString();
    }
}
