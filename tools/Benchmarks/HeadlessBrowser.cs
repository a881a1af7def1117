using PuppeteerSharp;

namespace Benchmarks;

/// <summary>The machine's own Chromium or Chrome. The tests use this file too.</summary>
internal static class HeadlessBrowser
{
    public const string Missing = "No Chromium or Chrome is on the PATH, and CHROME_PATH is not set.";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    public static string? Executable { get; } =
        Environment.GetEnvironmentVariable("CHROME_PATH")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(_ => Names, Path.Combine)
            .FirstOrDefault(File.Exists);

    // Chromium refuses to start its sandbox as root.
    public static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Executable,
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
}
