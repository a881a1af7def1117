using System.Reflection;

var plugIn = Assembly.LoadFrom(Path.Combine(AppContext.BaseDirectory, "plugins", "PlugIn.dll"));
var twice = plugIn.GetType("Extra").GetMethod("Twice").CreateDelegate<Func<int, int>>();
Console.Write($"{Greeting.Text} {Flavour.Name()} {twice(twice(3))}");
