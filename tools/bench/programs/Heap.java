// SPDX-License-Identifier: GPL-2.0

import java.util.Random;

/**
 * Keeps so many MiB of records, waits for a line of input, and then looks up and
 * replaces records, the low ones most often, with a full collection after each round.
 * It ends at a second line.
 */
public final class Heap {
	private static final int ROUNDS = 2;
	private static final int LOOKUPS = 10000;
	private static final int RECORD_WORDS = 126;

	private static long[] record(int key)
	{
		long[] words = new long[RECORD_WORDS];

		words[0] = key;
		return words;
	}

	public static void main(String[] args) throws java.io.IOException
	{
		long[][] records = new long[Integer.parseInt(args[0]) << 10][];
		Random random = new Random(1);

		for (int key = 0; key < records.length; key++)
			records[key] = record(key);
		System.out.println("filled");
		System.in.read();

		for (int i = 1; i <= ROUNDS * LOOKUPS; i++) {
			int key = random.nextInt(1 + (records.length - 1 >> random.nextInt(10)));

			if (records[key][0] != key)
				throw new IllegalStateException("WRONG RESULT for record " + key);
			if (i % 4 == 0)
				records[key] = record(key);
			if (i % LOOKUPS == 0)
				System.gc();
		}
		System.out.println("checked");
		System.in.read();
	}
}
