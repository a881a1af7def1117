using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// HTML that is safe to put in a page. In <c>Markup.Of($"...")</c>, the literal text is taken as HTML, and each string
/// in braces is escaped. Markup in braces goes in as it is. So no name or source line can add an element to the page,
/// unless it is passed to <see cref="Unescaped"/>.
/// </summary>
/// <remarks>
/// A long template can be split as <c>$"..." + $"..."</c>. Every piece needs its dollar sign, even one with no braces:
/// the compiler then treats them as one template, and otherwise refuses the call.
/// </remarks>
internal sealed record Markup
{
    private Markup(string text)
    {
        Text = text;
    }

    public static Markup Empty { get; } = new("");

    /// <summary>The HTML.</summary>
    public string Text { get; }

    public static Markup Of(Builder template) => new(template.ToString());

    /// <summary>Takes text as HTML. It is only for the tool's own text, and for text that is escaped already.</summary>
    public static Markup Unescaped(string html) => new(html);

    public static Markup Join(IEnumerable<Markup> parts) => new(string.Concat(parts.Select(part => part.Text)));

    /// <summary>Text that links to a place in the page, or plain text if there is no such place.</summary>
    public static Markup Link(string? href, string text) =>
        href is null ? Of($"{text}") : Of($"""<a href="{href}">{text}</a>""");

    /// <summary>A box that scrolls if its content is too large, and that the keyboard can reach.</summary>
    public static Markup ScrollBox(string label, Markup content, string cssClass = "scroll") =>
        Of($"""<div class="{cssClass}" role="region" aria-label="{label}" tabindex="0">{content}</div>""");

    /// <summary>Builds a template. The compiler calls one of its methods for each piece, in order.</summary>
    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private const int TypicalValueLength = 8;

        private readonly StringBuilder html = new(literalLength + (TypicalValueLength * formattedCount));

        public void AppendLiteral(string literal) => html.Append(literal);

        public void AppendFormatted(Markup markup) => html.Append(markup.Text);

        public void AppendFormatted(IEnumerable<Markup> parts) => html.AppendJoin("", parts.Select(part => part.Text));

        public void AppendFormatted(string? text)
        {
            if (text is null)
            {
                return;
            }

            // Most text is printable ASCII, which can skip the slower search for control characters.
            var isPrintableAscii = !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
            var visible = isPrintableAscii ? text : PlainText.Visible(text);
            html.Append(WebUtility.HtmlEncode(visible));
        }

        /// <summary>Writes a number of any type, with at most one decimal place unless a format is given.</summary>
        public void AppendFormatted(double number, string format = "0.#") =>
            html.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => html.ToString();
    }
}
