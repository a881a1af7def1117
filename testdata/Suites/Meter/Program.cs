// Tests start this as a child process, and name the method of Gauge to call.
typeof(Meter.Gauge).GetMethod(args[0]).Invoke(null, null);
