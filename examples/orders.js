// Takes a bakery's orders. Four bugs hide here: run `weir check examples`.
import { findProduct, reserve } from "./stock.js";

function formatPrice(cents, currency) {
  return `${(cents / 100).toFixed(2)} ${currency.toUpperCase()}`;
}

function describeLine(line) {
  const cost = formatPrice(line.product.price * line.quantity, "eur");
  return `${line.quantity} x ${line.product.name}: ${cost}`;
}

function greet(customer) {
  return `Thank you, ${customer.fristName}!`;
}

function isAvailable(name, quantity) {
  const product = findProduct(name);
  return product.inStock >= quantity;
}

async function placeOrder(customer, wishes) {
  const lines = [];
  let total = 0;
  for (const { name, quantity } of wishes) {
    const product = findProduct(name);
    if (product && isAvailable(name, quantity)) {
      lines.push({ product, quantity });
      total += product.price * quantity;
    }
  }
  const booking = reserve(lines);
  console.log(greet(customer));
  console.log(lines.map(describeLine).join("\n"));
  console.log(`Ticket ${booking.ticket}`);
  console.log(`Total: ${formatPrice(total)}`);
}

const ada = { firstName: "Ada", email: "ada@example.com", visits: 3 };

await placeOrder(ada, [
  { name: "rye loaf", quantity: 1 },
  { name: "croissant", quantity: 4 },
]);
if (isAvailable("bagel", 2)) console.log("Bagels are back.");
