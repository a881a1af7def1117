using Benchmarks;
using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Support;
using PuppeteerSharp;

namespace ProfileScaler.Tests.Reports;

[BuildsPrograms]
public sealed class ReportBrowserTests(TripSample trip, ReportBrowserTests.Browser browser)
    : IClassFixture<ReportBrowserTests.Browser>,
        IDisposable
{
    private const string Lines = "[aria-label='Lines that drive S']";

    private readonly ScratchFolder scratch = new();
    private readonly List<string> complaints = [];

    private string[] Trip =>
        [
            "--test",
            trip.Record("normal", withReach: false),
            "--field",
            trip.Record("bathtub", seed: 2, withReach: false),
        ];

    private string[] TripWithReach => ["--test", trip.Record("normal"), "--field", trip.Record("bathtub", seed: 2)];

    public void Dispose()
    {
        scratch.Dispose();
        Assert.Empty(complaints);
    }

    [Theory]
    [InlineData(".chart:nth-child(1) a:last-of-type")]
    [InlineData(".chart:nth-child(2) a:last-of-type")]
    [InlineData(".map .level1")]
    [InlineData(Lines + " tbody a")]
    [InlineData(".graph a")]
    public async Task A_click_leads_to_the_source_line(string selector)
    {
        var page = await Open(Trip);

        await page.ClickAsync(selector);

        var cells = await FocusedLine(page);
        var file = await FocusedFile(page);
        Assert.Equal(
            File.ReadAllLines(file)[int.Parse(cells[0], System.Globalization.CultureInfo.InvariantCulture) - 1],
            cells[4].Replace(" flow graph", "", StringComparison.Ordinal)
        );
        Assert.True(selector == ".graph a" || cells[1] == "never");
    }

    [Fact]
    public async Task By_reach_too_a_click_leads_to_the_source_line_and_the_page_fits_a_phone()
    {
        var page = await Open(TripWithReach, width: 375);
        Assert.Equal(375, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));

        await page.ClickAsync("[aria-label='Lines that drive the bound by reach'] tbody a");

        var cells = await FocusedLine(page);
        var file = await FocusedFile(page);
        var line = int.Parse(cells[0], System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(File.ReadAllLines(file)[line - 1], cells[^1].Replace(" flow graph", "", StringComparison.Ordinal));
        Assert.Contains("never", cells);
    }

    [Fact]
    public async Task A_table_sorts_by_keyboard_and_filters()
    {
        var page = await Open(Trip);
        Task<double[]> Rates() =>
            page.EvaluateFunctionAsync<double[]>(
                "selector => [...document.querySelectorAll(selector)].map(cell => Number(cell.textContent))",
                $"{Lines} tr:not([hidden]) td:nth-child(4)"
            );
        var unsorted = await Rates();

        await page.FocusAsync($"{Lines} th:nth-child(4) button");
        await page.Keyboard.PressAsync("Enter");
        Assert.Equal(unsorted.OrderDescending(), await Rates());
        await page.Keyboard.PressAsync("Enter");
        Assert.Equal(unsorted.Order(), await Rates());

        await page.TypeAsync("[aria-label='Filter Lines that drive S']", "voting.cs");
        var shown = await page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].filter(link => link.checkVisibility()).map(link => link.textContent)",
            $"{Lines} tbody a"
        );
        Assert.InRange(shown.Length, 5, unsorted.Length / 2);
        Assert.All(shown, place => Assert.StartsWith("Voting.cs:", place, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_page_fits_a_phone_and_every_link_has_its_target()
    {
        var page = await Open(Trip, width: 375);

        Assert.Equal(375, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(
            await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('a')].map(a => a.getAttribute('href')).filter(href => !document.getElementById(href.slice(1)))"
            )
        );
    }

    [Fact]
    public async Task Packed_source_opens_on_a_click_and_names_stay_text()
    {
        const string Name = "</script><img src=x onerror=console.error(1)>'&amp;";
        var filler = string.Concat(Enumerable.Range(0, 12_000).Select(index => $"s{index},1,1\n"));
        string Table(string file, double rate) =>
            scratch.Write(file, $"segment,length,rate\n{filler}{Name},1,{rate}\n");
        var page = await Open(["--test", Table("test.csv", 1), "--field", Table("field.csv", 500)]);
        Assert.NotNull(await page.QuerySelectorAsync("[data-packed]"));

        await page.ClickAsync($"{Lines} tbody a");

        Assert.Equal(Name, (await FocusedLine(page))[4]);
        Assert.Null(await page.QuerySelectorAsync("img"));
    }

    private static Task<string> FocusedFile(IPage page) =>
        page.EvaluateExpressionAsync<string>(
            "document.activeElement.closest('details').querySelector('.path').textContent"
        );

    private static async Task<string[]> FocusedLine(IPage page)
    {
        await page.WaitForFunctionAsync(
            "() => document.activeElement.matches('.source tr') && document.activeElement.checkVisibility()"
        );
        return await page.EvaluateExpressionAsync<string[]>(
            "[...document.activeElement.cells].map(cell => cell.textContent)"
        );
    }

    private async Task<IPage> Open(string[] inputs, int width = 1280)
    {
        Assert.SkipWhen(HeadlessBrowser.Executable is null, HeadlessBrowser.Missing);
        Command.Run(["report", .. inputs, "--out", scratch["report.html"]]).Succeeded();
        var address = new Uri(scratch["report.html"]).AbsoluteUri;
        var page = await (await browser.Started.Value).NewPageAsync();
        page.Console += (_, entry) => complaints.Add(entry.Message.Text);
        page.PageError += (_, error) => complaints.Add(error.Message);
        page.Request += (_, entry) =>
            complaints.AddRange(
                entry.Request.Url == address || entry.Request.Url.StartsWith("data:", StringComparison.Ordinal)
                    ? []
                    : [entry.Request.Url]
            );
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
        await page.GoToAsync(address);
        return page;
    }

    public sealed class Browser : IAsyncDisposable
    {
        public Lazy<Task<IBrowser>> Started { get; } = new(HeadlessBrowser.Launch);

        public async ValueTask DisposeAsync()
        {
            if (Started.IsValueCreated)
            {
                await (await Started.Value).DisposeAsync();
            }
        }
    }
}
