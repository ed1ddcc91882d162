<template>
  <p @click="pour">{{ remaining }} cups left</p>
</template>

<script>
export default {
  data: () => ({ cups: 6, poured: 0 }),
  computed: {
    remaining() {
      return this.cups - this.poured;
    },
  },
  methods: {
    pour() {
      this.poured += 1;
    },
  },
};
</script>
