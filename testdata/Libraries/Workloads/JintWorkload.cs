using Jint;

namespace Libraries.Workloads;

internal static class JintWorkload
{
    private static readonly string[] Scripts =
    [
        "const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); fib(16)",
        "function* squares(n) { for (let i = 0; i < n; i++) yield i * i; } [...squares(9)].filter(x => x % 2).reverse().join()",
        "class Gauge { #v = 2n ** 70n; get value() { return `${this.#v}`; } } new Gauge().value",
        "JSON.stringify(Object.fromEntries(new Map([['b', 2.5], ['a', [null, true]]])))",
        @"'pump 12, valve 7'.replace(/(\w+) (\d+)/g, (_, name, n) => name.toUpperCase() + n * 2)",
        "try { null.level; } catch (error) { error.name + ': ' + error.message; }",
        "(async () => await Promise.resolve(twice(21)))()",
    ];

    public static IEnumerable<string> Exercise()
    {
        using var engine = new Engine();
        engine.SetValue("twice", new Func<int, int>(value => 2 * value));
        foreach (string script in Scripts)
        {
            yield return engine.Evaluate(script).UnwrapIfPromise().ToString();
        }
    }

    /// <summary>Proxies, typed arrays, sorting with a callback, modules and calls into .NET objects.</summary>
    public static IEnumerable<string> Vary()
    {
        using var engine = new Engine();
        engine.SetValue("readings", new List<int> { 3, 1, 2 });
        engine.Modules.Add("limits", "export const flux = 118;");
        yield return engine.Modules.Import("limits").Get("flux").ToString();
        string[] scripts =
        [
            "new Proxy({}, { get: (_, name) => String(name).length }).pressure",
            "Array.from({ length: 300 }, (_, i) => i * 7919 % 101).sort((a, b) => a - b).at(-1)",
            "new Float64Array(64).map((_, i) => Math.sin(i)).reduce((a, b) => a + b).toFixed(3)",
            "let sum = 0; for (const reading of readings) sum += reading; sum",
            "new Date(0).toISOString() + [...new Set('abracadabra')] + encodeURIComponent('a b')",
            "const { a = 1, ...rest } = JSON.parse('{\"b\":[1,{\"c\":2}]}'); a + Object.keys(rest)",
        ];
        foreach (string script in scripts)
        {
            yield return engine.Evaluate(script).ToString();
        }
    }
}
